namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A .NET name that is a keyword in Python gets an underscore after it.</summary>
internal static class PythonNames
{
    private const string Keywords =
        " False None True and as assert async await break class continue def del elif else except finally for from global if import in is"
        + " lambda nonlocal not or pass raise return try while with yield ";

    public static string Of(string name) => IsKeyword(name) ? name + "_" : name;

    public static string ToDotnet(string name) => name.EndsWith('_') && IsKeyword(name[..^1]) ? name[..^1] : name;

    private static bool IsKeyword(string name) => Keywords.Contains($" {name} ", StringComparison.Ordinal);
}
