package io.clearway.robot.io;

/** A code for programs, and a sentence for people, which may be empty and may change between releases. */
public record Reason(Code code, String sentence) {
    public Reason reworded(String other) {
        return new Reason(code, other);
    }
}
