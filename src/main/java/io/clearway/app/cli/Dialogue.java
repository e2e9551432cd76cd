package io.clearway.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Failure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Function;

/** Questions to the person at the keyboard. */
final class Dialogue {
    private final BufferedReader keyboard = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    private final PrintWriter screen;

    Dialogue(PrintWriter screen) {
        this.screen = screen;
    }

    /** Whether both input and output are a terminal. From Java 22 on there is a console even without one. */
    static boolean atTerminal() {
        return Boolean.getBoolean("clearway.keyboard");
    }

    /** Asks until the answer means something. */
    <T> T ask(String question, Function<String, Optional<T>> meaning) {
        try {
            while (true) {
                screen.print(question + " ");
                screen.flush();
                String answer = keyboard.readLine();
                if (answer == null) {
                    throw new Failure("no answer; nothing was saved");
                }
                Optional<T> meant = meaning.apply(answer.strip());
                if (meant.isPresent()) {
                    return meant.get();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean confirm(String question) {
        return ask(
                question + " [y/n]",
                answer -> Optional.of(answer.matches("(?i)y|yes")).filter(any -> answer.matches("(?i)y|yes|n|no")));
    }
}
