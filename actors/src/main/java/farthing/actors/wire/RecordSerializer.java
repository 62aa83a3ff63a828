package farthing.actors.wire;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import farthing.protocols.data.Bytes;
import farthing.protocols.register.ObjectInfo;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record's components in order, by their declared types. Kryo's own record serializer goes by run-time
 * classes, which would put every implementation of List and Map that a caller happens to use on the wire.
 */
final class RecordSerializer<T> extends Serializer<T> {
    private interface Writer {
        void write(Kryo kryo, Output out, Object value);
    }

    private interface Reader {
        @Nullable
        Object read(Kryo kryo, Input in);
    }

    private record Format(Writer writer, Reader reader) {}

    private final Constructor<T> constructor;
    private final List<Method> accessors;
    private final List<Format> formats;

    RecordSerializer(Class<T> type) {
        List<RecordComponent> components = List.of(type.getRecordComponents());
        accessors = components.stream().map(RecordComponent::getAccessor).toList();
        formats = components.stream()
                .map(component -> formatOf(component.getGenericType(), type))
                .toList();
        try {
            constructor = type.getConstructor(
                    components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException hidden) {
            throw new IllegalArgumentException(type + " is not a public record", hidden);
        }
        // Skips an access check on every call.
        constructor.setAccessible(true);
        accessors.forEach(accessor -> accessor.setAccessible(true));
    }

    @Override
    public void write(Kryo kryo, Output out, T record) {
        try {
            for (int index = 0; index < formats.size(); index++) {
                formats.get(index)
                        .writer()
                        .write(kryo, out, accessors.get(index).invoke(record));
            }
        } catch (ReflectiveOperationException failure) {
            throw new KryoException(failure);
        }
    }

    @Override
    public T read(Kryo kryo, Input in, Class<? extends T> type) {
        @Nullable Object[] values = new Object[formats.size()];
        for (int index = 0; index < values.length; index++) {
            values[index] = formats.get(index).reader().read(kryo, in);
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException failure) {
            throw new KryoException(failure);
        }
    }

    @SuppressWarnings("EnumOrdinal") // As with the ids of classes, new constants go last.
    private static Format formatOf(Type type, Class<?> owner) {
        if (type instanceof ParameterizedType generic) {
            List<Format> parts = Stream.of(generic.getActualTypeArguments())
                    .map(part -> formatOf(part, owner))
                    .toList();
            return orNull(
                    generic.getRawType() == Map.class
                            ? mapOf(parts.get(0), parts.get(1))
                            : collectionOf(parts.get(0), generic.getRawType() == Set.class));
        }
        Class<?> plain = (Class<?>) type;
        if (plain == long.class) {
            return new Format(
                    (kryo, out, value) -> out.writeVarLong((Long) value, true), (kryo, in) -> in.readVarLong(true));
        } else if (plain == int.class) {
            return new Format(
                    (kryo, out, value) -> out.writeVarInt((Integer) value, true), (kryo, in) -> in.readVarInt(true));
        } else if (plain == boolean.class) {
            return new Format((kryo, out, value) -> out.writeBoolean((Boolean) value), (kryo, in) -> in.readBoolean());
        } else if (plain == double.class) {
            return new Format((kryo, out, value) -> out.writeDouble((Double) value), (kryo, in) -> in.readDouble());
        } else if (plain == Bytes.class) {
            return new Format(RecordSerializer::writeBytes, (kryo, in) -> Bytes.wrap(in.readBytes(readSize(in))));
        } else if (plain == String.class && owner == ObjectInfo.class) {
            return new Format(
                    (kryo, out, value) -> ObjectText.write(out, (String) value), (kryo, in) -> ObjectText.read(in));
        } else if (plain.isEnum()) {
            Object[] constants = plain.getEnumConstants();
            return new Format(
                    (kryo, out, value) -> out.writeVarInt(((Enum<?>) value).ordinal(), true),
                    (kryo, in) -> constants[in.readVarInt(true)]);
        } else if (plain.isInterface()) {
            return new Format(Kryo::writeClassAndObject, Kryo::readClassAndObject);
        }
        return new Format(
                (kryo, out, value) -> kryo.writeObjectOrNull(out, value, plain),
                (kryo, in) -> kryo.readObjectOrNull(in, plain));
    }

    private static Format collectionOf(Format element, boolean isSet) {
        return new Format(
                (kryo, out, value) -> {
                    Collection<?> elements = (Collection<?>) value;
                    out.writeVarInt(elements.size(), true);
                    elements.forEach(each -> element.writer().write(kryo, out, each));
                },
                (kryo, in) -> {
                    List<Object> elements = new ArrayList<>();
                    for (int left = readSize(in); left > 0; left--) {
                        elements.add(element.reader().read(kryo, in));
                    }
                    return isSet ? Set.copyOf(elements) : List.copyOf(elements);
                });
    }

    private static Format mapOf(Format key, Format entry) {
        return new Format(
                (kryo, out, value) -> {
                    Map<?, ?> map = (Map<?, ?>) value;
                    out.writeVarInt(map.size(), true);
                    map.forEach((eachKey, eachEntry) -> {
                        key.writer().write(kryo, out, eachKey);
                        entry.writer().write(kryo, out, eachEntry);
                    });
                },
                (kryo, in) -> {
                    Map<Object, Object> map = new LinkedHashMap<>();
                    for (int left = readSize(in); left > 0; left--) {
                        map.put(key.reader().read(kryo, in), entry.reader().read(kryo, in));
                    }
                    return map;
                });
    }

    private static Format orNull(Format format) {
        return new Format(
                (kryo, out, value) -> {
                    out.writeBoolean(value != null);
                    if (value != null) {
                        format.writer().write(kryo, out, value);
                    }
                },
                (kryo, in) -> in.readBoolean() ? format.reader().read(kryo, in) : null);
    }

    private static void writeBytes(Kryo kryo, Output out, Object value) {
        Bytes bytes = (Bytes) value;
        out.writeVarInt(bytes.size(), true);
        out.writeBytes(bytes.array());
    }

    private static int readSize(Input in) {
        int size = in.readVarInt(true);
        if (size < 0 || size > in.limit() - in.position()) {
            throw new KryoException("a size of " + size + " is more than the message holds");
        }
        return size;
    }
}
