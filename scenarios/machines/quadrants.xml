<?xml version="1.0" encoding="UTF-8"?>
<xmodel xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="xmodel.xsd">
  <description>
    The example of Yan and Li. Dots roam their own quadrants. Every fifth cycle, each steps
    away from a neighbouring quadrant whose dots are near on average, and otherwise towards it.
  </description>
  <environment>
    <constants>
      <variable><type>int</type><name>per_quadrant</name><value>100</value></variable>
      <variable><type>float</type><name>comfort</name><value>100</value></variable>
      <variable><type>float</type><name>stride</name><value>5</value></variable>
    </constants>
    <cycles>300</cycles>
  </environment>
  <agents>
    <agentClass>
      <name>dot</name>
      <number>per_quadrant</number>
      <startID>1</startID>
      <groupID>1</groupID>
      <memory>
        <variable><type>float</type><name>x</name></variable>
        <variable><type>float</type><name>y</name></variable>
        <variable><type>int</type><name>east</name><value>1</value><description>The sign of x</description></variable>
        <variable><type>int</type><name>north</name><value>1</value><description>The sign of y</description></variable>
      </memory>
      <initFunction>
        x = east * uniform(0, 100)
        y = north * uniform(0, 100)
        state = pick(["roaming", "observing"])
      </initFunction>
      <states>
        <state><name>roaming</name><maintain>5</maintain></state>
        <state><name>observing</name><maintain>0</maintain></state>
        <state><name>moving</name></state>
      </states>
      <functions>
        <function>
          <name>roam</name>
          <currentState>roaming</currentState>
          <body>
            let way = pick([[1, 0], [0, 1], [-1, 0], [0, -1]])
            x = east * max(0, min(100, east * (x + way[0])))
            y = north * max(0, min(100, north * (y + way[1])))
          </body>
        </function>
        <function>
          <name>roam_observe</name>
          <currentState>roaming</currentState>
          <currentStateCount>5</currentStateCount>
          <nextState>observing</nextState>
        </function>
        <function>
          <name>observe_move</name>
          <currentState>observing</currentState>
          <currentStateCount>0</currentStateCount>
          <nextState>moving</nextState>
          <readonly>true</readonly>
          <outputs>
            <output>
              <messageName>distance</messageName>
              <body>
                beside = mean(map(filter(agents("dot"), .east != east and .north == north), hypot(.x - x, .y - y)))
                above = mean(map(filter(agents("dot"), .north != north and .east == east), hypot(.x - x, .y - y)))
              </body>
            </output>
          </outputs>
        </function>
        <function>
          <name>move_roam</name>
          <currentState>moving</currentState>
          <nextState>roaming</nextState>
          <inputs>
            <input><messageName>distance</messageName><filter><from>self</from></filter></input>
          </inputs>
          <body>
            x = east * max(0, min(100, east * x + (distance[0].beside >= comfort ? -stride : stride)))
            y = north * max(0, min(100, north * y + (distance[0].above >= comfort ? -stride : stride)))
          </body>
        </function>
      </functions>
    </agentClass>
    <agentClass>
      <name>dot</name>
      <number>per_quadrant</number>
      <startID>per_quadrant + 1</startID>
      <groupID>2</groupID>
      <memory><variable><type>int</type><name>east</name><value>-1</value></variable></memory>
    </agentClass>
    <agentClass>
      <name>dot</name>
      <number>per_quadrant</number>
      <startID>2 * per_quadrant + 1</startID>
      <groupID>3</groupID>
      <memory><variable><type>int</type><name>north</name><value>-1</value></variable></memory>
    </agentClass>
    <agentClass>
      <name>dot</name>
      <number>per_quadrant</number>
      <startID>3 * per_quadrant + 1</startID>
      <groupID>4</groupID>
      <memory><variable><type>int</type><name>east</name><value>1</value></variable></memory>
    </agentClass>
  </agents>
  <messages>
    <message>
      <name>distance</name>
      <description>The mean distances to the dots of the two neighbouring quadrants</description>
      <variables>
        <variable><type>float</type><name>beside</name></variable>
        <variable><type>float</type><name>above</name></variable>
      </variables>
    </message>
  </messages>
</xmodel>
