<xmodel>
  <description>Agents that wake for one cycle in a hundred.</description>
  <environment><cycles>300</cycles></environment>
  <agents>
    <agentClass>
      <name>sleeper</name><number>100000</number>
      <memory><variable><type>float</type><name>eaten</name></variable></memory>
      <states><state><name>asleep</name></state><state><name>awake</name><maintain>1</maintain></state></states>
      <functions>
        <function>
          <name>wake</name><currentState>asleep</currentState><nextState>awake</nextState>
          <currentStateCount>99</currentStateCount>
          <body>eaten += uniform(0, 1)</body>
        </function>
        <function><name>doze</name><currentState>awake</currentState><nextState>asleep</nextState></function>
      </functions>
    </agentClass>
  </agents>
</xmodel>
