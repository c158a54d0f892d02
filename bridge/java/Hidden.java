package gamapar;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

/** Reaches what GAMA does not make public. Every use is in a static field, so a GAMA that differs is found out at the start. */
final class Hidden {
	private Hidden() {}

	static Field field(Class<?> owner, String name) {
		try {
			Field field = owner.getDeclaredField(name);
			field.setAccessible(true);
			return field;
		} catch (NoSuchFieldException e) {
			throw new LinkageError(owner.getName() + " has no field " + name);
		}
	}

	static VarHandle handle(Class<?> owner, String name) {
		try {
			return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).unreflectVarHandle(field(owner, name));
		} catch (IllegalAccessException e) {
			throw new LinkageError(e.toString());
		}
	}

	/** Gives a method that takes and returns only Objects. */
	static MethodHandle method(Class<?> owner, String name, Class<?>... parameters) {
		try {
			Method method = owner.getDeclaredMethod(name, parameters);
			method.setAccessible(true);
			MethodHandle handle = MethodHandles.lookup().unreflect(method);
			return handle.asType(handle.type().generic());
		} catch (ReflectiveOperationException e) {
			throw new LinkageError(e.toString());
		}
	}

	@SuppressWarnings("unchecked")
	static <T> T get(Field field, Object owner) {
		try {
			return (T) field.get(owner);
		} catch (IllegalAccessException e) {
			throw new LinkageError(e.toString());
		}
	}

	static void set(Field field, Object owner, Object value) {
		try {
			field.set(owner, value);
		} catch (IllegalAccessException e) {
			throw new LinkageError(e.toString());
		}
	}

	/** Passes on what a method handle threw. */
	static RuntimeException unchecked(Throwable thrown) {
		if (thrown instanceof Error error) {
			throw error;
		}
		return thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
	}
}
