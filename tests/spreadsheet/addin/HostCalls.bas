' What the interpreter lacks: the registry, calls into DLLs, and an Application that has a calling cell.
Option Explicit

Public Application As Object
Private host As Object

Public Sub AttachHost(excel As Object, windows As Object)
    Set Application = excel
    Set host = windows
End Sub

Public Function GetSetting(ByVal program As String, ByVal section As String, ByVal key As String, ByVal fallback As String) As String
    GetSetting = host.GetSetting(program, section, key, fallback)
End Function

Public Sub SaveSetting(ByVal program As String, ByVal section As String, ByVal key As String, ByVal text As String)
    host.SaveSetting program, section, key, text
End Sub

Public Function LoadLibraryA(ByVal dllPath As String) As Long
    LoadLibraryA = host.LoadLibrary(dllPath)
End Function

Public Function XLPyDLLActivateAuto(ByRef outcome As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
    outcome = host.Activate(commandLine, activation)
    If outcome = "" Then
        Set outcome = host
    Else
        XLPyDLLActivateAuto = -2147467259
    End If
End Function

Public Sub DoEvents()
End Sub
