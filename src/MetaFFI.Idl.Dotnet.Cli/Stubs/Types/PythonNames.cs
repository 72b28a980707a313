using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>Which .NET names Python can use, and how it spells them.</summary>
internal static class PythonNames
{
    private const int LongestFolderName = 100;

    private static readonly HashSet<string> Keywords =
    [
        .. ("False None True and as assert async await break class continue def del elif else except finally for from global if import"
            + " in is lambda nonlocal not or pass raise return try while with yield").Split(' '),
    ];

    public static string Of(string name) => Keywords.Contains(name) ? name + "_" : name;

    /// <summary>Names that start with an underscore and a letter are the stubs' own. Some letters are none to Python.</summary>
    public static bool IsUsable(string name) => name is not ['_', not (>= '0' and <= '9'), ..] and not "_" && IsIdentifier(name);

    public static bool IsIdentifier(string name) =>
        Identifier.From(name) == name && (Identifier.IsAscii(name) || !name.Any(IsNoLetterToPython));

    /// <summary>Each part becomes a folder.</summary>
    public static bool IsImportable(string space) => space.Split('.').All(part =>
        IsUsable(part) && !Keywords.Contains(part) && part.Length <= LongestFolderName && !IsDevice(part));

    private static bool IsDevice(string name) => OperatingSystem.IsWindows() && UserPaths.IsWindowsDevice(Path.GetFullPath(name));

    /// <summary>Those that NFKC turns into a space and a mark, and which Unicode's XID_Start therefore leaves out.</summary>
    private static bool IsNoLetterToPython(char c) =>
        c is '\u037A' or '\u0E33' or '\u0EB3' or '\u2E2F' or (>= '\uFC5E' and <= '\uFC63') or '\uFDFA' or '\uFDFB'
            or (>= '\uFE70' and <= '\uFE7E') or '\uFF9E' or '\uFF9F';
}
