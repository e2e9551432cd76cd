package io.clearway.robot.mission;

import io.clearway.robot.io.Code;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import io.clearway.robot.loop.ControlLoop;
import java.util.Optional;

/** Says when the control loop slows the robot down because the computer cannot keep up, and when that is over. */
public final class OverloadNotice implements Feed {
    private enum Load implements Code {
        OVERLOADED,
        KEEPING_UP
    }

    private final ControlLoop control;
    private final Mailbox mailbox;
    private boolean told;

    public OverloadNotice(ControlLoop control, Mailbox mailbox) {
        this.control = control;
        this.mailbox = mailbox;
    }

    @Override
    public Optional<Reason> catchUp(double now) {
        if (control.overloaded() != told) {
            told = !told;
            mailbox.post(new Mail.Announce(
                    Event.Type.NOTICE,
                    "",
                    told
                            ? Load.OVERLOADED.because(
                                    "the computer cannot keep up, so the robot drives slowly; free the processor, or lower loop.rate")
                            : Load.KEEPING_UP.because("the computer keeps up again")));
        }
        return Optional.empty();
    }
}
