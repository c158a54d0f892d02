package gamapar;

import gama.core.kernel.simulation.SimulationAgent;
import gama.core.runtime.exceptions.GamaRuntimeException;
import gama.core.runtime.server.CommandExecutor;
import gama.core.runtime.server.CommandResponse;
import gama.core.runtime.server.GamaServerMessage;
import gama.core.runtime.server.GamaWebSocketServer;
import gama.core.runtime.server.IGamaServer;
import gama.core.runtime.server.ISocketCommand;
import gama.core.runtime.server.MessageType;
import gama.core.util.IMap;
import gama.gaml.statements.ActionStatement;
import gama.gaml.types.ParametricType;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;
import org.java_websocket.WebSocket;

/**
 * Takes over the server's "ask" command for the actions of gamapar's library.
 *
 * <p>GAMA compiles the staged model as always. Its statements, the library's and the model's alike,
 * are then turned into {@link Node}s, which run on a {@link Machine} with no lookup by name. Operators,
 * skills and any statement that has no node remain GAMA's own, and run with the machine as their scope.
 * So the staged text is the same with and without this Java, and the result must be too.
 */
public final class Asks implements ISocketCommand {
	private static final Field EXECUTOR = Hidden.field(GamaWebSocketServer.class, "cmdHelper");
	private static final Field COMMANDS = Hidden.field(CommandExecutor.class, "commands");
	private static final Field TYPE_CACHE = Hidden.field(ParametricType.class, "USE_CACHE");

	private final ISocketCommand stock;

	private Asks(ISocketCommand stock) {
		this.stock = stock;
	}

	public static void install(Object server) throws IllegalAccessException {
		Object executor = EXECUTOR.get(server);
		Map<String, ISocketCommand> commands = new HashMap<>(Hidden.<Map<String, ISocketCommand>>get(COMMANDS, executor));
		commands.put(ASK, new Asks(commands.get(ASK)));
		COMMANDS.set(executor, commands);
		// Each new list looks its type up there, under a lock that all LPs share, and then makes it anew all the same.
		TYPE_CACHE.setBoolean(null, false);
	}

	@Override
	public GamaServerMessage execute(IGamaServer server, WebSocket socket, IMap<String, Object> request) {
		Model model = modelOf(server, socket, request);
		if (model == null || !(request.get("action") instanceof String name) || !name.startsWith("gp_")
				|| !(model.world.getSpecies().getAction(name) instanceof ActionStatement action)
				|| !(request.get("args") instanceof String args) || !(request.get("call_id") instanceof Integer call)) {
			return stock.execute(server, socket, request);
		}
		Machine m = model.begin();
		try {
			Calls.enter(m, action, new Reader(args, model).arguments());
			Reply.send(socket, call, m.result);
			return null;
		} catch (GamaRuntimeException e) {
			return new CommandResponse(MessageType.UnableToExecuteRequest, e.getMessage(), request, false);
		} finally {
			m.clear();
		}
	}

	/** Gives null unless the request is for the world of a split model, and does not ask for GAMA's interpreter. */
	private static Model modelOf(IGamaServer server, WebSocket socket, IMap<String, Object> request) {
		try {
			if (request.containsKey("interpreted")) {
				return null;
			}
			SimulationAgent world = server.retrieveExperimentPlan(socket, request).getAgent().getSimulation();
			if (world == null || !"simulation[0]".equals(request.get("agent"))) {
				return null;
			}
			Steps.install(world);
			return Model.of(world);
		} catch (CommandException e) {
			return null; // GAMA's own command says why
		}
	}
}
