' How the user sees why Python does not answer, and tries again: in a cell, on the Formulas tab, or as a macro.
Option Explicit

Public Function PVT_STATUS() As Variant
Attribute PVT_STATUS.VB_Description = "Whether the add-in can reach Python, and if not, why."
Attribute PVT_STATUS.VB_ProcData.VB_Invoke_Func = " \n20"
    Application.Volatile
    PVT_STATUS = StatusText()
End Function

Public Sub PvtRestart()
    PvtForgetServer
    If Not PvtConnected() Then
        MsgBox StatusText(), vbExclamation, "pvt_xl"
    ElseIf Application.Workbooks.Count > 0 Then
        Application.CalculateFull
    End If
End Sub

Public Sub PvtStatusClicked(button As Object)
    MsgBox StatusText(), vbInformation, "pvt_xl"
End Sub

Public Sub PvtRestartClicked(button As Object)
    PvtRestart
End Sub

Private Function StatusText() As String
    PvtDropDeadServer
    If Not PvtConnected() Then
        StatusText = PvtLastProblem() & " To try again, click Restart on the Formulas tab. For the remedy, run: pvt-xl doctor"
    ElseIf PvtLastProblem() = "" Then
        StatusText = "Ready: pvt_xl {{version}}."
    Else
        StatusText = "Ready: pvt_xl {{version}}. Last problem: " & PvtLastProblem()
    End If
End Function
