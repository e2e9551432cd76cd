package io.clearway.app.config;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Parses YAML or JSON into fields that know their lines. No tag is ever acted on, and no alias is expanded. */
public final class Yaml {
    private static final int MAX_NESTING = 32;
    private static final int MAX_ALIASES = 2000;
    private static final Pattern TAB_INDENT = Pattern.compile("^ *\\t[ \\t]*[^#\\s]", Pattern.MULTILINE);
    /** Spaces that word processors and web pages put in. */
    private static final Pattern ODD_SPACE = Pattern.compile("[\\t\\u00A0\\u2007\\u202F]");

    private Yaml() {}

    public static Field read(Path file) {
        return parse(TextFile.read(file), file.toString());
    }

    /**
     * Parses one document.
     *
     * @param source what errors call the text
     */
    public static Field parse(String text, String source) {
        Matcher tab = TAB_INDENT.matcher(text);
        if (!text.stripLeading().startsWith("{") && tab.find()) {
            throw new BadInput(source + ":" + lineAt(text, tab.start())
                    + ": this line is indented with a tab, which YAML forbids; indent with spaces");
        }
        if (text.stripLeading().startsWith("```")) {
            throw new BadInput(source + ":1: the file begins with a Markdown fence; remove the ``` lines");
        }
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(MAX_NESTING);
        options.setMaxAliasesForCollections(MAX_ALIASES);
        options.setCodePointLimit(TextFile.MAX_BYTES);
        try {
            Node root = new Composer(
                            new ParserImpl(
                                    new StreamReader(ODD_SPACE.matcher(text).replaceAll(" ")), options),
                            new Resolver(),
                            options)
                    .getSingleNode();
            if (root == null) {
                throw new BadInput(source + ":1: the file is empty");
            }
            return new YamlField(root, source, "", root.getStartMark().getLine() + 1);
        } catch (MarkedYAMLException e) {
            Mark mark = e.getProblemMark() == null ? e.getContextMark() : e.getProblemMark();
            String context = e.getContext() == null || e.getContextMark() == null
                    ? ""
                    : " (" + e.getContext() + " from line "
                            + (e.getContextMark().getLine() + 1) + ")";
            throw new BadInput(
                    source + ":" + (mark == null ? 1 : mark.getLine() + 1) + ": not valid YAML: "
                            + Text.oneLine(e.getProblem() + context) + "; check the indentation, brackets and quotes",
                    e);
        } catch (ReaderException e) {
            throw new BadInput(
                    source + ":" + lineAt(text, text.indexOf(e.getCodePoint()))
                            + Text.format(
                                    ": holds the control character U+%04X; is this a text file?", e.getCodePoint()),
                    e);
        } catch (YAMLException e) {
            throw new BadInput(
                    source + ": past the limits of " + MAX_NESTING + " levels of nesting and " + MAX_ALIASES
                            + " aliases: " + e.getMessage(),
                    e);
        }
    }

    private static long lineAt(String text, int index) {
        return text.chars().limit(Math.max(0, index)).filter(c -> c == '\n').count() + 1;
    }
}
