package io.clearway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.clearway.robot.io.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.clearway");
    private static final List<String> LAYERS = List.of("core", "navigate", "api", "robot", "adapter", "app");

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "io.clearway." + name + "..").toArray(String[]::new);
    }

    @Test
    void aLayerUsesOnlyTheLayersBeforeIt() {
        for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(layer + 1, LAYERS.size())))
                    .check(SOURCE);
        }
    }

    @Test
    void everyPackageIsInALayer() {
        classes().should().resideInAnyPackage(packages(LAYERS)).check(SOURCE);
    }

    @Test
    void everyCodeIsInTheManual() throws IOException {
        String manual = Files.readString(Path.of("docs/mqtt.md"));
        List<String> words = SOURCE.stream()
                .filter(type -> type.isEnum() && type.isAssignableTo(Code.class))
                .flatMap(type -> type.getEnumConstants().stream())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .filter(word -> !word.equals("none"))
                .toList();
        assertThat(words).contains("goal_reached");
        assertThat(words.stream().filter(word -> !manual.contains("`" + word + "`")))
                .as("codes that the table in docs/mqtt.md lacks")
                .isEmpty();
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.clearway.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void eachOutsideSystemStaysBehindOnePackage() {
        Map.of(
                        "org.bytedeco..", "core.qp",
                        "com.pi4j..", "adapter.pi",
                        "org.eclipse.paho..", "adapter.mqtt",
                        "com.sun.jna..", "adapter.realtime",
                        "com.fazecast..", "adapter.serial")
                .forEach((library, owner) -> noClasses()
                        .that()
                        .resideOutsideOfPackage("io.clearway." + owner + "..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(library)
                        .check(SOURCE));
    }

    @Test
    void theLoopAndTheMissionKnowNothingOfJsonOrTopics() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        packages(List.of("robot.loop", "robot.mission", "robot.peers", "robot.world", "robot.io")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.fasterxml..", "io.clearway.robot.protocol")
                .orShould()
                .dependOnClassesThat()
                .haveSimpleName("Json")
                .check(SOURCE);
    }
}
