package io.clearway.adapter.mqtt;

import io.clearway.robot.io.Code;

/** What can go wrong between a robot and its broker while they are connected. */
enum LinkCode implements Code {
    BROKER_SILENT,
    NOT_PUBLISHED
}
