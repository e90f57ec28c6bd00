<functionGroups builtInGroupCount="19"><functionGroup name="PVT"/></functionGroups>
