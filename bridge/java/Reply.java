package gamapar;

import gama.core.common.util.StringUtils;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.util.GamaList;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import org.java_websocket.WebSocket;
import org.java_websocket.WebSocketImpl;

/** Writes the reply to a command. It has the action's result, and does not repeat the arguments as GAMA's does. */
final class Reply {
	private static final Field WRITING = Hidden.field(WebSocketImpl.class, "synchronizeWriteObject");

	private Reply() {}

	/** An action that wrote its result by itself has null. */
	static void send(WebSocket socket, int call, String result) {
		String text = "{\"type\":\"CommandExecutedSuccessfully\",\"command\":{\"call_id\":" + call + "},\"content\":\"" + escaped(result == null ? "" : result) + "\"}";
		if (socket.isOpen() && !(socket instanceof WebSocketImpl direct && write(direct, text))) {
			socket.send(text);
		}
	}

	private static CharSequence escaped(String text) {
		StringBuilder out = new StringBuilder(0);
		int copied = 0;
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if (c < ' ' || c == '"' || c == '\\') {
				out.append(text, copied, i).append("\\u00").append(Character.forDigit(c >> 4, 16)).append(Character.forDigit(c & 15, 16));
				copied = i + 1;
			}
		}
		return copied == 0 ? text : out.append(text, copied, text.length());
	}

	/**
	 * Writes from this thread, unless other messages are waiting. The server's own way wakes another
	 * thread, which has to wait for a core where every core has an LP.
	 */
	private static boolean write(WebSocketImpl socket, String text) {
		byte[] payload = text.getBytes(StandardCharsets.UTF_8);
		ByteBuffer frame = ByteBuffer.allocate(10 + payload.length).put((byte) 0x81); // a whole text
		if (payload.length < 126) {
			frame.put((byte) payload.length);
		} else if (payload.length < 1 << 16) {
			frame.put((byte) 126).putShort((short) payload.length);
		} else {
			frame.put((byte) 127).putLong(payload.length);
		}
		frame.put(payload).flip();
		synchronized (Hidden.<Object>get(WRITING, socket)) {
			if (!socket.outQueue.isEmpty() || !(socket.getChannel() instanceof SocketChannel channel)) {
				return false;
			}
			try {
				channel.write(frame);
			} catch (IOException e) {
				return true; // the server will find the connection lost
			}
			if (frame.hasRemaining()) {
				socket.outQueue.add(frame);
				socket.getWebSocketListener().onWriteDemand(socket);
			}
		}
		return true;
	}

	/** Gives what to_gaml would, or a text that reads the same. */
	static String gaml(Object value) {
		StringBuilder out = new StringBuilder(256);
		append(out, value);
		return out.toString();
	}

	private static void append(StringBuilder out, Object value) {
		GamaList<Object> list = Lists.plain(value);
		if (list != null) {
			out.append('[');
			for (int i = 0; i < list.size(); i++) {
				append(i > 0 ? out.append(',') : out, list.get(i));
			}
			out.append(']');
		} else if (value instanceof GamaPoint p) {
			append(out.append('{'), p.x);
			append(out.append(','), p.y);
			append(out.append(','), p.z);
			out.append('}');
		} else if (value instanceof Integer n) {
			out.append(n.intValue());
		} else {
			out.append(StringUtils.toGaml(value, false));
		}
	}

	private static void append(StringBuilder out, double x) {
		if (Double.doubleToRawLongBits(x) == Double.doubleToRawLongBits((long) x) && Math.abs(x) < 1e18) {
			out.append((long) x);
		} else {
			out.append(x);
		}
	}
}
