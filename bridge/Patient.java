import java.lang.reflect.Field;

/**
 * Starts GAMA, and turns off its server's check for lost connections. That check waits for
 * pongs, which the server does not read while it runs a command. So it would close the
 * connection of any command that takes 90 seconds.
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
			while (Thread.getAllStackTraces().keySet().stream().noneMatch(Patient::turnOff)) {
				Thread.sleep(2000);
			}
		} catch (InterruptedException e) {
			// Java is ending.
		}
	}

	// Each thread that runs commands is of an inner class of the server.
	static boolean turnOff(Thread thread) {
		if (!thread.getClass().getSimpleName().equals("WebSocketWorker")) {
			return false;
		}
		try {
			Field outer = thread.getClass().getDeclaredField("this$0");
			outer.setAccessible(true);
			outer.getType().getMethod("setConnectionLostTimeout", int.class).invoke(outer.get(thread), 0);
		} catch (ReflectiveOperationException e) {
			System.out.println("gamapar cannot lift the limit on a command's time: " + e);
		}
		return true;
	}
}
