package io.clearway.navigate.fleet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The JSON form of a {@link PeerMessage}. Its keys v, robot, session, seq and membership, and the shapes of its claims, are fixed for all versions. */
public final class Wire {
    private static final long MAX_NUMBER = 1L << 52;
    private static final int MAX_POSES = 1000;
    private static final int MAX_URGENCY = 1 << 30;
    /** Seconds between poses: any that a controller could have. */
    private static final double LEAST_DT = 1e-3;

    private static final double MOST_DT = 10;
    /** What stands in for the map and the body in a message of another version. */
    private static final String NO_MAP = "unknown";

    private static final Body UNKNOWN_BODY = new Body(List.of(Shapes.circle(0, 0, 1e-3)));

    private Wire() {}

    public static byte[] encode(PeerMessage message) {
        Identity sender = message.sender();
        Intent intent = message.intent();
        ObjectNode out = Json.object()
                .put("v", message.version())
                .put("robot", sender.id())
                .put("session", sender.session())
                .put("seq", message.number())
                .put("membership", name(message.membership()))
                .put("map", sender.map())
                .put("priority", sender.priority())
                .put("stance", name(intent.stance()))
                .put("margin", Json.round(intent.margin()))
                .put("urgency", intent.urgency());
        ArrayNode footprint = out.putArray("footprint");
        sender.body().parts().forEach(part -> ShapeFormat.writeConvex(part, footprint.addObject()));
        addPoses(
                out.put("dt", intent.prediction().dt()).putArray("poses"),
                intent.prediction().poses());
        addPoses(
                out.put("schedule_dt", intent.schedule().dt()).putArray("schedule"),
                intent.schedule().poses());
        addPoses(out.putArray("home"), intent.home().stream().toList());
        addPoses(out.putArray("wish"), intent.wish());
        ArrayNode claims = out.putArray("claims");
        message.claims()
                .forEach(claim -> ShapeFormat.writeConvex(claim.region(), claims.addObject())
                        .put("since", claim.since())
                        .put("kind", name(claim.kind())));
        ObjectNode acks = out.putObject("acks");
        message.acks().forEach((id, ack) -> acks.putArray(id).add(ack.session()).add(ack.number()));
        message.scope().ifPresent(scope -> {
            ShapeFormat.writeConvex(scope.zone(), out.putObject("zone")).put("since", scope.since());
            if (!scope.awaits().isEmpty()) {
                scope.awaits().forEach(out.put("wanted", scope.wanted()).putArray("awaits")::add);
            }
        });
        intent.plan()
                .ifPresent(plan -> out.putObject("plan")
                        .put("id", plan.id())
                        .put("clock", Json.round(plan.clock()))
                        .put("abridged", plan.abridged()));
        return Json.bytes(out);
    }

    /** A message of another version comes back with its fixed keys only. */
    public static PeerMessage decode(byte[] payload) {
        Field in = Json.parse(payload);
        int version = (int) in.get("v").whole(0, Integer.MAX_VALUE);
        String id = in.get("robot").text();
        long session = in.find("session").map(Wire::count).orElse(0L);
        long number = in.find("seq").map(Wire::count).orElse(0L);
        PeerMessage.Membership membership = in.find("membership")
                .map(field -> choice(field, PeerMessage.Membership.values()))
                .orElse(PeerMessage.Membership.MEMBER);
        if (version != PeerMessage.VERSION) {
            Optional<List<Claim>> claims = foreignClaims(in);
            return new PeerMessage(
                    version,
                    new Identity(id, session, NO_MAP, 0, UNKNOWN_BODY),
                    number,
                    membership,
                    Map.of(),
                    claims.orElse(List.of()),
                    claims.isPresent(),
                    Optional.empty(),
                    Intent.UNKNOWN);
        }
        Field footprint = in.get("footprint");
        Body body = footprint.check(() -> new Body(footprint.items(Body.MAX_PARTS).stream()
                .map(ShapeFormat::readConvex)
                .toList()));
        Identity sender = new Identity(
                id, session, in.get("map").text(), (int) in.get("priority").whole(0, Integer.MAX_VALUE), body);
        Intent intent = new Intent(
                choice(in.get("stance"), Intent.Stance.values()),
                in.get("margin").nonNegative(),
                new Timeline(in.get("dt").between(LEAST_DT, MOST_DT), poses(in.get("poses"))),
                new Timeline(in.get("schedule_dt").between(LEAST_DT, MOST_DT), poses(in.get("schedule"))),
                poses(in.get("home")).stream().findFirst(),
                poses(in.get("wish")),
                (int) in.get("urgency").whole(0, MAX_URGENCY),
                in.find("plan")
                        .map(plan -> new Intent.Plan(
                                count(plan.get("id")),
                                plan.get("clock").nonNegative(),
                                plan.get("abridged").flag())));
        List<Claim> claims = in.get("claims").items(MAX_POSES).stream()
                .map(claim -> new Claim(
                        ShapeFormat.readConvex(claim),
                        count(claim.get("since")),
                        choice(claim.get("kind"), Claim.Kind.values())))
                .toList();
        Map<String, PeerMessage.Ack> acks = new HashMap<>();
        Field given = in.get("acks");
        for (String peer : given.keys()) {
            List<Field> ack = given.get(peer).items(2);
            if (ack.size() < 2) {
                throw given.bad("expected [session, seq] for each peer");
            }
            acks.put(peer, new PeerMessage.Ack(count(ack.get(0)), count(ack.get(1))));
        }
        return new PeerMessage(version, sender, number, membership, acks, claims, true, scope(in), intent);
    }

    private static Optional<PeerMessage.Scope> scope(Field in) {
        return in.find("zone")
                .map(zone -> new PeerMessage.Scope(
                        ShapeFormat.readConvex(zone),
                        count(zone.get("since")),
                        in.find("awaits").stream()
                                .flatMap(ids -> ids.items(Roster.MAX_PEERS).stream())
                                .map(Field::text)
                                .collect(Collectors.toCollection(TreeSet::new)),
                        in.find("wanted").map(Wire::count).orElse(0L)));
    }

    /** Whatever else another version says of its claims, all of them count as held. */
    private static Optional<List<Claim>> foreignClaims(Field in) {
        try {
            return Optional.of(in.get("claims").items(MAX_POSES).stream()
                    .map(claim -> new Claim(ShapeFormat.readConvex(claim), 0, Claim.Kind.HELD))
                    .toList());
        } catch (BadInput unreadable) {
            return Optional.empty();
        }
    }

    private static long count(Field field) {
        return field.whole(0, MAX_NUMBER);
    }

    private static List<Pose> poses(Field field) {
        return field.items(MAX_POSES).stream()
                .map(pose -> pose.numbers(3, 3, "[x, y, yaw]"))
                .map(row -> new Pose(row[0], row[1], row[2]))
                .toList();
    }

    private static void addPoses(ArrayNode list, List<Pose> poses) {
        poses.forEach(pose -> Json.addRounded(list.addArray(), pose.x(), pose.y(), pose.yaw()));
    }

    private static String name(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private static <E extends Enum<E>> E choice(Field field, E[] values) {
        List<String> names = Stream.of(values).map(Wire::name).toList();
        return values[names.indexOf(field.oneOf(names))];
    }
}
