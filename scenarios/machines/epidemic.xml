<?xml version="1.0" encoding="UTF-8"?>
<xmodel xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="xmodel.xsd">
  <description>
    A disease spreads from one case. Only the infectious walk about, and all others wait.
  </description>
  <environment>
    <constants>
      <variable><type>int</type><name>people</name><value>2000</value></variable>
      <variable><type>float</type><name>side</name><value>100</value></variable>
      <variable><type>float</type><name>reach</name><value>3</value></variable>
      <variable><type>float</type><name>risk</name><value>0.2</value><description>Of one cough</description></variable>
      <variable><type>int</type><name>latent_days</name><value>3</value></variable>
      <variable><type>int</type><name>ill_days</name><value>7</value></variable>
    </constants>
    <cycles>200</cycles>
  </environment>
  <agents>
    <agentClass>
      <name>person</name>
      <number>people</number>
      <memory>
        <variable><type>float</type><name>x</name></variable>
        <variable><type>float</type><name>y</name></variable>
        <variable><type>int</type><name>caught_on</name><value>-1</value></variable>
        <variable><type>int</type><name>caught_from</name><value>-1</value></variable>
      </memory>
      <initFunction>x = uniform(0, side); y = uniform(0, side)</initFunction>
      <states>
        <state><name>susceptible</name><maintain>+inf</maintain></state>
        <state><name>exposed</name><maintain>latent_days</maintain></state>
        <state><name>infectious</name><maintain>ill_days</maintain></state>
        <state><name>recovered</name><maintain>+inf</maintain></state>
      </states>
      <functions>
        <function><name>sicken</name><currentState>exposed</currentState><nextState>infectious</nextState></function>
        <function><name>recover</name><currentState>infectious</currentState><nextState>recovered</nextState></function>
        <function>
          <name>walk</name>
          <currentState>infectious</currentState>
          <body>
            x = max(0, min(side, x + uniform(-2, 2)))
            y = max(0, min(side, y + uniform(-2, 2)))
          </body>
          <outputs><output><messageName>cough</messageName></output></outputs>
        </function>
        <function>
          <name>catch</name>
          <currentState>susceptible</currentState>
          <nextState>exposed</nextState>
          <inputs>
            <input>
              <messageName>cough</messageName>
              <filter><range>reach</range><condition>chance(risk)</condition></filter>
            </input>
          </inputs>
          <body>caught_on = cycle; caught_from = cough[0].sender</body>
        </function>
      </functions>
      <exception>
        <xagent>
          <ID>1</ID>
          <initFunction>x = side / 2; y = side / 2; state = "infectious"</initFunction>
        </xagent>
      </exception>
    </agentClass>
  </agents>
  <messages>
    <message><name>cough</name></message>
  </messages>
</xmodel>
