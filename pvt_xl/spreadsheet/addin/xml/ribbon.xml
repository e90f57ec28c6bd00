<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab idMso="TabFormulas">
        <group id="PvtGroup" label="PVT">
          <button id="PvtStatusButton" label="Status" imageMso="Info" onAction="PvtStatusClicked"
                  screentip="PVT status" supertip="Show whether the PVT functions can reach Python, and if not, why."/>
          <button id="PvtRestartButton" label="Restart" imageMso="Refresh" onAction="PvtRestartClicked"
                  screentip="Restart PVT" supertip="Start Python again and recalculate the open workbooks."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
