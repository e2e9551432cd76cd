package io.clearway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.clearway");
    private static final List<List<String>> ROWS = List.of(
            List.of("geometry", "model", "qp"),
            List.of("motion", "input"),
            List.of("control", "route", "estimate", "drive"),
            List.of("fleet", "api"),
            List.of("robot"),
            List.of("pi", "mqtt", "sim", "realtime"),
            List.of("config", "dashboard", "report", "live"),
            List.of("bench", "bringup"),
            List.of("cli"));

    @Test
    void aPackageUsesOnlyTheRowsAboveItsOwn() {
        for (int row = 0; row < ROWS.size(); row++) {
            for (String name : ROWS.get(row)) {
                String[] forbidden = ROWS.subList(row, ROWS.size()).stream()
                        .flatMap(List::stream)
                        .filter(other -> !other.equals(name))
                        .map(other -> "io.clearway." + other)
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage("io.clearway." + name)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(SOURCE);
            }
        }
    }

    @Test
    void everyPackageHasARow() {
        classes()
                .should()
                .resideInAnyPackage(ROWS.stream()
                        .flatMap(List::stream)
                        .map(name -> "io.clearway." + name)
                        .toArray(String[]::new))
                .check(SOURCE);
    }

    @Test
    void eachOutsideSystemStaysBehindOnePackage() {
        Map.of("org.bytedeco..", "qp", "com.pi4j..", "pi", "org.eclipse.paho..", "mqtt", "com.sun.jna..", "realtime")
                .forEach((library, owner) -> noClasses()
                        .that()
                        .resideOutsideOfPackage("io.clearway." + owner)
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(library)
                        .check(SOURCE));
    }
}
