' The plain add-in's stand-in for the link to Python. It declares nothing and starts nothing.
Option Explicit
Option Private Module

Public Const PvtIsPlain As Boolean = True

Public Function PvtSent(ByVal functionName As String, values As Variant, answer As Variant) As Boolean
    PvtSent = False
End Function

Public Function PvtLastProblem() As String
    PvtLastProblem = "This is the plain add-in, which has none. Use the full install, or a standalone template."
End Function
