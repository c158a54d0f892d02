package stage

// The reasons for refusing a model. docs/own-model.md lists them for users.
var (
	notUnderstood = rule{"not understood",
		"gamapar cannot tell how far this reaches. Move it into init, or write it with the constructs in docs/own-model.md."}
	unrepeatable = rule{"depends on more than the model and the seed",
		"Remove it. A time may stay, if it is used only in a write statement."}
	downloads = rule{"reads from the web",
		"Each LP would fetch its own copy, and copies can differ. Download the file, and name the copy."}
	wholePopulation = rule{"looks at a whole population",
		"Use at_distance, overlapping, inside or closest_to. For a total, compute it in a world reflex and store it in a global."}
	worldTouchesAgent = rule{"the world reaches into single agents",
		"Ask the whole species (`ask species { ... }`), or use length, count, sum_of, mean_of, min_of or max_of."}
	worldCreates = rule{"the world creates agents after init",
		"Create them in init, or let an agent near the place create them."}
	agentWritesGlobal = rule{"agents change a global",
		"If they only add to it (x <- x + ...), list it under [[globals]] in the scenario. Otherwise change it in a world reflex."}
	agentReadsTotal = rule{"agents read a global that agents add to",
		"Copy it to another global in a world reflex, and let the agents read that."}
	impureAggregate = rule{"an aggregate does more than read each agent",
		"Store the value in an attribute during the agents' step, and aggregate that attribute."}
	untypedAggregate = rule{"an aggregate is not over numbers",
		"Wrap what it adds up in float(...) or int(...); aggregate points one coordinate at a time."}
	unsafeAsk = rule{"the world's ask depends on the order of the agents",
		"Ask the whole species, test the condition with an if inside, and total with sum_of or count."}
	movesPeer = rule{"an agent moves another of its own species",
		"Set an attribute on the other agent, and let it move itself in its own step."}
	sharedContainer = rule{"a list, map or shape is shared and changed in place",
		"Assign copy(...) of it, or change it only through the attribute that owns it."}
	untransferable = rule{"an attribute cannot be sent between LPs",
		"Keep graphs, paths and files other than images in globals, and give a variable that holds an agent that agent's type."}
	localIdentity = rule{"uses an agent's index",
		"An index differs between LPs. Give the agents an attribute of their own, and use that."}
	ownSchedule = rule{"sets its own schedule",
		"gamapar fixes the order of the agents. Use `schedules: []` or none, and test conditions with `when:`."}
	stateMemory = rule{"a state keeps a local variable between cycles",
		"Make it an attribute of the species."}
	agentSaves = rule{"saves during the run from agents",
		"Save totals from a world reflex. The final state of every agent is written to agents/ for you."}
	experimentActs = rule{"the experiment acts on the simulation",
		"Only an experiment's parameter values and monitors are used. Name another experiment, or none, or move the code into the model."}
	mailOutsideStep = rule{"uses messages outside an agent's own step",
		"Post and read messages in a reflex of the agent, or in an action that the world asks of the whole species."}
	legacyText = rule{"the file is not saved as UTF-8",
		"Save it as UTF-8. In GAMA: right-click the file, Properties, Text file encoding."}
	reservedName = rule{"uses a reserved name",
		"Names that start with gp_ belong to gamapar. Rename it."}
)
