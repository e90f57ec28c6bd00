' Starts the one Python process that serves every workbook, and starts it again if it dies.
' What is started comes from the user's registry settings alone, never from a workbook or its folder.
Option Explicit
Option Private Module

' The declarations are private because a cell can call a public one, and this one runs any command.
#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-{{xlwings_version}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{xlwings_version}}.dll" (ByRef outcome As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-{{xlwings_version}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{xlwings_version}}.dll" (ByRef outcome As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryA Lib "kernel32" (ByVal dllPath As String) As LongPtr

Public Const PvtIsPlain As Boolean = False

Private Const START_SERVER As Long = 1
Private Const STOP_SERVER As Long = -1
Private Const SECONDS_BETWEEN_TRIES As Long = 60

Private server As Object
Private serverCommand As String
Private starts As Long
Private gaveUp As Boolean
Private gaveUpAt As Date
Private lastProblem As String

' Whether Python has given the function's result.
Public Function PvtSent(ByVal functionName As String, values As Variant, answer As Variant) As Boolean
    Dim attempt As Long
    For attempt = 1 To 2
        If Not PvtConnected() Then Exit Function
        If Answered(functionName, values, answer) Then
            PvtSent = True
            Exit Function
        End If
        If Alive() Then Exit Function
        StopServer
    Next attempt
    GiveUp "Python stopped twice while calculating " & functionName & "."
End Function

' A step of one of the ribbon's actions. It is a Sub, with a Python module of its own, so that no cell can reach it.
Public Sub PvtAct(ByVal procedureName As String, request As Variant, answer As Variant)
    If TypeName(Application.Caller) = "Range" Then Err.Raise 5
    answer = server.CallUDF("pvt_xl.spreadsheet.addin.jobs", (procedureName), (request))
End Sub

' A failed start is remembered for a while, or every cell of a sheet would wait for its own.
Public Function PvtConnected() As Boolean
    If gaveUp Then gaveUp = Abs(DateDiff("s", gaveUpAt, Now)) < SECONDS_BETWEEN_TRIES
    If server Is Nothing And Not gaveUp Then StartServer
    PvtConnected = Not server Is Nothing
End Function

Public Function PvtLastProblem() As String
    PvtLastProblem = lastProblem
End Function

Public Function PvtStatusText() As String
    PvtDropDeadServer
    If Not PvtConnected() Then
        PvtStatusText = PvtLastProblem() & " To try again, click Restart on the PVT tab. For the remedy, run: pvt-xl doctor"
    ElseIf PvtLastProblem() = "" Then
        PvtStatusText = "Ready: pvt_xl {{version}}."
    Else
        PvtStatusText = "Ready: pvt_xl {{version}}. Last problem: " & PvtLastProblem()
    End If
End Function

Public Sub PvtDropDeadServer()
    If server Is Nothing Then Exit Sub
    If Not Alive() Then StopServer
End Sub

Public Sub PvtForgetServer()
    StopServer
    gaveUp = False
    lastProblem = ""
End Sub

Private Function Answered(ByVal functionName As String, values As Variant, answer As Variant) As Boolean
    On Error GoTo failed
    ' The inner brackets pass copies, so that COM has nothing to send back but the result.
    answer = server.CallUDF("pvt_xl.udfs", (functionName), (values))
    Answered = True
    Exit Function
failed:
    lastProblem = functionName & " failed: " & FirstLine(Err.Description)
End Function

Private Function Alive() As Boolean
    On Error GoTo dead
    Alive = (server.Str("alive") = "alive")
dead:
End Function

Private Sub StartServer()
    Dim outcome As Variant, reason As String
    On Error GoTo failed
    If Setting("Python") = "" Then
        GiveUp "pvt_xl is not installed for this Windows account. Double-click install-addin.cmd."
        Exit Sub
    End If
    If LoadLibraryA(Setting("DllFolder") & "\" & DLL_NAME) = 0 Then
        GiveUp DLL_NAME & " could not be loaded from " & Setting("DllFolder") & ". Close Excel and install again."
        Exit Sub
    End If

    ' -I keeps the current folder and PYTHONPATH off the import path. The DLL fills in $(CLSID), and makes
    ' a new one for each new command: the count keeps a dead server's from being used again.
    starts = starts + 1
    serverCommand = """" & Setting("Python") & """ -I """ & Setting("Server") & """ $(CLSID) " & starts
    SaveSetting "pvt_xl", "Add-in", "StartProblem", ""
    If XLPyDLLActivateAuto(outcome, serverCommand, START_SERVER) = 0 Then
        Set server = outcome
        lastProblem = ""
    Else
        reason = Setting("StartProblem")
        If reason = "" Then reason = Replace(Split(outcome, "Command:")(0), vbLf, " ")
        GiveUp "Python did not start: " & Trim(reason)
    End If
    Exit Sub
failed:
    GiveUp "Python did not start: " & FirstLine(Err.Description)
End Sub

Private Sub StopServer()
    Dim outcome As Variant, status As Long
    If server Is Nothing Then Exit Sub
    On Error Resume Next
    Set server = Nothing
    status = XLPyDLLActivateAuto(outcome, serverCommand, STOP_SERVER)
End Sub

Private Sub GiveUp(ByVal reason As String)
    gaveUp = True
    gaveUpAt = Now
    lastProblem = reason
End Sub

Private Function Setting(ByVal key As String) As String
    Setting = GetSetting("pvt_xl", "Add-in", key, "")
End Function

Private Function FirstLine(ByVal message As String) As String
    FirstLine = Split(Replace(message, vbCr, vbLf) & vbLf, vbLf)(0)
End Function
