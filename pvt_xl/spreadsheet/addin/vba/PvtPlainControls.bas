' The plain add-in's status, in a cell and on the ribbon.
Option Explicit

Public Function PVT_STATUS() As Variant
Attribute PVT_STATUS.VB_Description = "Which add-in this is, and its version."
Attribute PVT_STATUS.VB_ProcData.VB_Invoke_Func = " \n20"
    PVT_STATUS = "Ready: pvt_xl {{version}}, the plain add-in. It has no Python, so it lacks: {{python_only}}"
End Function

Public Sub PvtStatusClicked(button As Object)
    MsgBox PVT_STATUS(), vbInformation, "pvt_xl"
End Sub
