<xmodel>
  <description>Four teams. In each cycle a trader earns something, and evens out with one of its own team.</description>
  <environment>
    <constants><variable><type>int</type><name>size</name><value>2500</value></variable></constants>
    <cycles>300</cycles>
    <countEvery>100</countEvery>
  </environment>
  <agents>
    <agentClass>
      <name>trader</name><number>size</number><startID>0</startID><groupID>1</groupID>
      <memory><variable><type>float</type><name>wealth</name></variable></memory>
      <states><state><name>trading</name></state></states>
      <functions>
        <function><name>earn</name><currentState>trading</currentState><body>wealth += uniform(0, 1)</body></function>
        <function>
          <name>trade</name><currentState>trading</currentState>
          <body>
            let other = agent(ID - ID % size + floor(uniform(0, size)))
            wealth = (wealth + other.wealth) / 2
            other.wealth = wealth
          </body>
        </function>
      </functions>
    </agentClass>
    <agentClass><name>trader</name><number>size</number><groupID>2</groupID></agentClass>
    <agentClass><name>trader</name><number>size</number><groupID>3</groupID></agentClass>
    <agentClass><name>trader</name><number>size</number><groupID>4</groupID></agentClass>
  </agents>
</xmodel>
