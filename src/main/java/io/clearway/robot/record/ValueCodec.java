package io.clearway.robot.record;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Polyhedron;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Route;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns setups and orders into JSON and back, exactly. Records go by their components' names, so they may gain some. A
 * large object that was also in the value before is written as its number alone, and comes back as the same object.
 */
@SuppressWarnings("ArrayRecordComponent")
final class ValueCodec {
    private record ShapeForm(double[] x, double[] y, double[] z, double radius) {
        static ShapeForm of(Convex shape) {
            return new ShapeForm(
                    IntStream.range(0, shape.size()).mapToDouble(shape::x).toArray(),
                    IntStream.range(0, shape.size()).mapToDouble(shape::y).toArray(),
                    IntStream.range(0, shape instanceof Polyhedron ? shape.size() : 0)
                            .mapToDouble(shape::z)
                            .toArray(),
                    shape.radius());
        }

        Convex shape() {
            return Shapes.restored(x, y, z, radius);
        }
    }

    private record LayerForm(
            List<ShapeForm> obstacles, @Nullable Box bounds) {}

    private record WorldForm(List<Layer> layers) {}

    private record BodyForm(List<ShapeForm> parts) {}

    private record PlacedForm(Body body) {}

    private record RouteForm(double[] times, double[][] states, double radius) {}

    private final SimpleModule module = new SimpleModule();
    private final ObjectMapper mapper;
    // A writer fills the first pair of tables, and a reader the second.
    private IdentityHashMap<Object, Long> numbers = new IdentityHashMap<>();
    private IdentityHashMap<Object, Long> numbersBefore = new IdentityHashMap<>();
    private Map<Long, Object> objects = new HashMap<>();
    private Map<Long, Object> objectsBefore = new HashMap<>();
    private long nextNumber;

    ValueCodec() {
        shared(Polygon.class, ShapeForm.class, ShapeForm::of, form -> (Polygon) form.shape());
        shared(Convex.class, ShapeForm.class, ShapeForm::of, ShapeForm::shape);
        shared(
                Layer.class,
                LayerForm.class,
                layer -> new LayerForm(forms(layer.obstacles()), layer.bounds()),
                form -> new Layer(shapes(form.obstacles), form.bounds));
        shared(
                Body.class,
                BodyForm.class,
                body -> new BodyForm(forms(body.parts())),
                form -> new Body(shapes(form.parts)));
        shared(
                PlacedBody.class,
                PlacedForm.class,
                placed -> new PlacedForm(placed.body()),
                form -> new PlacedBody(form.body));
        shared(
                Route.class,
                RouteForm.class,
                route -> new RouteForm(
                        IntStream.range(0, route.size())
                                .mapToDouble(route::time)
                                .toArray(),
                        IntStream.range(0, route.size()).mapToObj(route::state).toArray(double[][]::new),
                        route.radius()),
                form -> new Route(form.times, form.states, form.radius));
        // A world is spelt out each time, which keeps its layers in the tables.
        plain(
                World.class,
                (world, out) -> out.writeObject(new WorldForm(world.layers())),
                in -> new World(in.readValueAs(WorldForm.class).layers));
        mapper = JsonMapper.builder()
                .addModules(module, new Jdk8Module())
                .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .build();
    }

    /** Starts afresh, for a new file. */
    void forget() {
        numbers.clear();
    }

    byte[] write(Object value) throws IOException {
        numbersBefore = numbers;
        numbers = new IdentityHashMap<>();
        return mapper.writeValueAsBytes(value);
    }

    <T> T read(byte[] json, Class<T> type) throws IOException {
        objectsBefore = objects;
        objects = new HashMap<>();
        return requireNonNull(mapper.readValue(json, type));
    }

    private interface Writer<T> {
        void write(T value, JsonGenerator out) throws IOException;
    }

    private interface Reader<T> {
        T read(JsonParser in) throws IOException;
    }

    private <T> void plain(Class<T> type, Writer<T> writer, Reader<T> reader) {
        module.addSerializer(type, new JsonSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                writer.write(value, out);
            }
        });
        module.addDeserializer(type, new JsonDeserializer<T>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                return reader.read(in);
            }
        });
    }

    /** Such an object is {@code [number, form]} the first time, and {@code [number]} after that. */
    private <T, F> void shared(Class<T> type, Class<F> formType, Function<T, F> toForm, Function<F, T> fromForm) {
        plain(
                type,
                (value, out) -> {
                    Long known = numbers.getOrDefault(value, numbersBefore.get(value));
                    long number = known == null ? nextNumber++ : known;
                    numbers.put(value, number);
                    out.writeStartArray();
                    out.writeNumber(number);
                    if (known == null) {
                        out.writeObject(toForm.apply(value));
                    }
                    out.writeEndArray();
                },
                in -> {
                    long number = in.nextLongValue(-1);
                    Object value = objects.getOrDefault(number, objectsBefore.get(number));
                    if (in.nextToken().isStructStart()) {
                        value = fromForm.apply(in.readValueAs(formType));
                        in.nextToken();
                    }
                    objects.put(number, requireNonNull(value, "an object is used before it is given"));
                    return type.cast(value);
                });
    }

    private static List<ShapeForm> forms(List<Convex> shapes) {
        return shapes.stream().map(ShapeForm::of).toList();
    }

    private static List<Convex> shapes(List<ShapeForm> forms) {
        return forms.stream().map(ShapeForm::shape).toList();
    }
}
