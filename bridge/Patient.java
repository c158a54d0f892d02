import java.lang.reflect.Field;
import java.nio.file.Path;

/**
 * Starts GAMA, and turns off its server's check for lost connections. That check waits for
 * pongs, which the server does not read while it runs a command. So it would close the
 * connection of any command that takes 90 seconds. If asked to, it then has Loader add gamapar's Java.
 */
public class Patient {
	public static void main(String[] args) throws Exception {
		Thread watcher = new Thread(Patient::watch, "gamapar");
		watcher.setDaemon(true);
		watcher.start();
		Class.forName("org.eclipse.equinox.launcher.Main").getMethod("main", String[].class).invoke(null, (Object) args);
	}

	static void watch() {
		try {
			Object server;
			while ((server = server()) == null) {
				Thread.sleep(50);
			}
			server.getClass().getMethod("setConnectionLostTimeout", int.class).invoke(server, 0);
			String sources = System.getProperty("gamapar.sources");
			if (sources != null) {
				Loader.install(server, Path.of(sources), System.getProperty("gamapar.classes"));
			}
		} catch (InterruptedException e) {
			// Java is ending.
		} catch (Exception e) {
			System.out.println("gamapar cannot reach into the server: " + e);
		}
	}

	// Each thread that runs commands is of an inner class of the server.
	static Object server() throws ReflectiveOperationException {
		ThreadGroup all = Thread.currentThread().getThreadGroup().getParent();
		Thread[] threads = new Thread[all.activeCount() + 16];
		for (int i = all.enumerate(threads) - 1; i >= 0; i--) {
			if (threads[i].getClass().getSimpleName().equals("WebSocketWorker")) {
				Field outer = threads[i].getClass().getDeclaredField("this$0");
				outer.setAccessible(true);
				return outer.get(threads[i]);
			}
		}
		return null;
	}
}
