import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Compiles the sources of the folder java against a running GAMA, and loads them beside its core. */
class Loader extends ClassLoader {
	private final Map<String, byte[]> classes = new TreeMap<>();

	private Loader(ClassLoader core) {
		super(core);
	}

	/** Leaves the file "outcome" among the sources: empty, or with the reason for a failure. */
	static void install(Object server, Path sources, String cache) throws IOException {
		String outcome = "";
		try {
			Loader loader = new Loader(server.getClass().getSuperclass().getClassLoader());
			if (cache == null || !loader.read(Path.of(cache))) {
				loader.compile(sources);
				if (cache != null) {
					loader.keep(Path.of(cache));
				}
			}
			for (String name : loader.classes.keySet()) {
				Class.forName(name, true, loader); // so that none fails in the middle of a run
			}
			loader.loadClass("gamapar.Asks").getMethod("install", Object.class).invoke(null, server);
		} catch (Throwable e) {
			outcome = (e.getCause() != null ? e.getCause() : e).toString();
		}
		Files.move(Files.writeString(sources.resolve("partial"), outcome), sources.resolve("outcome"), StandardCopyOption.ATOMIC_MOVE);
	}

	@Override
	protected Class<?> findClass(String name) throws ClassNotFoundException {
		byte[] code = classes.get(name);
		if (code == null) {
			throw new ClassNotFoundException(name);
		}
		return defineClass(name, code, 0, code.length);
	}

	/** Reports false for a file that is missing or damaged. Its checksum is tested before anything is taken from it. */
	private boolean read(Path cache) {
		try (InputStream file = Files.newInputStream(cache); InputStream packed = new GZIPInputStream(file)) {
			for (var in = new DataInputStream(new ByteArrayInputStream(packed.readAllBytes())); in.available() > 0;) {
				classes.put(in.readUTF(), in.readNBytes(in.readInt()));
			}
			return !classes.isEmpty();
		} catch (IOException e) {
			classes.clear();
			return false;
		}
	}

	/** Another GAMA may be doing the same, so the file appears whole or not at all. */
	private void keep(Path cache) {
		try {
			Path partial = Files.createTempFile(cache.getParent(), "partial", null);
			try {
				try (var out = new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(partial)))) {
					for (var entry : classes.entrySet()) {
						out.writeUTF(entry.getKey());
						out.writeInt(entry.getValue().length);
						out.write(entry.getValue());
					}
				}
				Files.move(partial, cache, StandardCopyOption.ATOMIC_MOVE);
			} finally {
				Files.deleteIfExists(partial);
			}
		} catch (IOException e) {
			// The next start compiles again.
		}
	}

	private void compile(Path sources) throws IOException {
		JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
		var problems = new DiagnosticCollector<JavaFileObject>();
		try (var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8); var paths = Files.list(sources)) {
			var units = files.getJavaFileObjectsFromPaths(paths.toList());
			if (compiler.getTask(null, new Bundled(files), problems, List.of("-proc:none", "-nowarn"), null, units).call()) {
				return;
			}
		}
		var first = problems.getDiagnostics().stream().filter(p -> p.getKind() == Diagnostic.Kind.ERROR).findFirst().orElseThrow();
		throw new LinkageError(first.toString().replace(sources + sources.getFileSystem().getSeparator(), ""));
	}

	/** Shows the compiler the classes that GAMA's core sees, wherever its plug-ins keep them. */
	private class Bundled extends ForwardingJavaFileManager<StandardJavaFileManager> {
		Bundled(StandardJavaFileManager files) {
			super(files);
		}

		@Override
		public Iterable<JavaFileObject> list(JavaFileManager.Location location, String pack, Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
			if (location != StandardLocation.CLASS_PATH) {
				return super.list(location, pack, kinds, recurse);
			}
			List<JavaFileObject> found = new ArrayList<>();
			try {
				ClassLoader core = getParent();
				Class<?> reference = core.loadClass("org.osgi.framework.BundleReference"), wiring = core.loadClass("org.osgi.framework.wiring.BundleWiring");
				Object bundle = reference.getMethod("getBundle").invoke(core);
				Object wires = core.loadClass("org.osgi.framework.Bundle").getMethod("adapt", Class.class).invoke(bundle, wiring);
				Object paths = wiring.getMethod("listResources", String.class, String.class, int.class).invoke(wires, "/" + pack.replace('.', '/'), "*.class", 0);
				for (Object path : (Collection<?>) paths) {
					found.add(new ClassFile(path.toString().replaceFirst("\\.class$", "").replace('/', '.')));
				}
			} catch (ReflectiveOperationException e) {
				throw new IOException(e);
			}
			return found;
		}

		@Override
		public String inferBinaryName(JavaFileManager.Location location, JavaFileObject file) {
			return file instanceof ClassFile known ? known.name : super.inferBinaryName(location, file);
		}

		@Override
		public JavaFileObject getJavaFileForOutput(JavaFileManager.Location location, String name, JavaFileObject.Kind kind, FileObject source) {
			return new ClassFile(name);
		}
	}

	/** One of GAMA's classes to read, or one of ours to write. */
	private class ClassFile extends SimpleJavaFileObject {
		final String name;

		ClassFile(String name) {
			super(URI.create("class:///" + name.replace('.', '/') + ".class"), JavaFileObject.Kind.CLASS);
			this.name = name;
		}

		@Override
		public InputStream openInputStream() {
			return getParent().getResourceAsStream(name.replace('.', '/') + ".class");
		}

		@Override
		public OutputStream openOutputStream() {
			return new ByteArrayOutputStream() {
				@Override
				public void close() {
					classes.put(name, toByteArray());
				}
			};
		}
	}
}
