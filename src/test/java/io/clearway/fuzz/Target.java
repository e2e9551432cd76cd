package io.clearway.fuzz;

import io.clearway.core.input.BadInput;
import java.util.List;

/**
 * A parser to fuzz.
 *
 * @param seeds inputs that the parser takes, which are mutated
 * @param refusal the only exception that the parser may throw
 */
public record Target(String name, List<byte[]> seeds, Class<? extends Exception> refusal, Parser parser) {
    public interface Parser {
        void parse(byte[] input) throws Exception;
    }

    public Target(String name, List<byte[]> seeds, Parser parser) {
        this(name, seeds, BadInput.class, parser);
    }

    @Override
    public String toString() {
        return name;
    }
}
