Public Class Sheet
    Public Const Epoch As Date = #1/2/2000 3:04:05 AM#
    Public Const Rate As Decimal = 1.25D

    Private ReadOnly _cells(3, 3) As String

    Public Event Saved(name As String)

    ''' <summary>One cell.</summary>
    Public Property Cell(row As Integer, column As Integer) As String
        Get
            Return _cells(row, column)
        End Get
        Set(text As String)
            _cells(row, column) = text
        End Set
    End Property

    Public Shared Sub Grow(ByRef size As Integer, Optional steps As Integer = 2)
        size += steps
    End Sub
End Class

Public Module Tools
    Public Function Shout(text As String) As String
        Return text & "!"
    End Function
End Module
