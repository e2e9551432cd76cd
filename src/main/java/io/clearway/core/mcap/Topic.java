package io.clearway.core.mcap;

/** A channel of JSON messages, with the name and the text of their JSON schema. */
public record Topic(String name, String schemaName, String schema) {}
