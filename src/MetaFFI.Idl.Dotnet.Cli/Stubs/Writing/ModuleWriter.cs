using System.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>Writes the stub file of one namespace.</summary>
internal static class ModuleWriter
{
    // Classes of the namespace System that only the stubs have.
    public const string Enum = "_Enum";
    public const string Flags = "_Flags";
    public const string Event = "_Event";

    /// <summary>.NET legally breaks the checkers' rules for overrides and overloads, and has type parameters that are used once.</summary>
    private const string Settings = """
        # pyright: reportIncompatibleMethodOverride=false, reportIncompatibleVariableOverride=false, reportOverlappingOverload=false
        # pyright: reportInvalidTypeVarUse=false, reportDeprecated=false
        # mypy: ignore-errors

        """;

    public static byte[] Write(StubNamespace space, TypeCatalog catalog)
    {
        (string Alias, StubType Type)[] aliases = [.. AliasesOf(space.Types.Where(type => type.OuterKey is null)).Where(each => each.Alias != each.Type.Name)];
        HashSet<string> types = [.. space.Types.Select(type => type.Name), .. aliases.Select(each => each.Alias)];
        var scope = new StubScope(space.Name, [.. types, .. space.Children]);
        var annotations = new Annotations(scope, catalog);
        var body = new StringBuilder(space.Name == "System" ? Helpers(scope) : "");
        foreach (StubType type in space.Types)
        {
            new ClassWriter(scope, annotations, type).Write(body);
        }

        body.Append('\n').AppendJoin("", aliases.Select(each => $"{each.Alias} = {each.Type.Name}\n"));
        IEnumerable<string> children = space.Children.Where(child => !types.Contains(child)).Select(child => $"from . import {child} as {child}\n");
        return ToUtf8(body.Insert(0, StubTree.Mark + Settings + string.Concat(children) + scope.Header()));
    }

    /// <summary>Each type's own name, and the plain name for the one of each with the fewest type parameters.</summary>
    public static IEnumerable<(string Alias, StubType Type)> AliasesOf(IEnumerable<StubType> types) =>
        types.Select(type => (Alias: type.OwnName, type))
            .Concat(types.OrderBy(type => type.TypeParameters.Length).Select(type => (Alias: type.PlainName, type)))
            .DistinctBy(each => each.Alias);

    /// <summary>A large namespace has tens of megabytes, which need not be a string as well.</summary>
    private static byte[] ToUtf8(StringBuilder text)
    {
        using var bytes = new MemoryStream(text.Length);
        using (var writer = new StreamWriter(bytes, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 14))
        {
            writer.Write(text);
        }

        return bytes.ToArray();
    }

    private static string Helpers(StubScope scope)
    {
        string handler = scope.TypeVariable(StubType.OfClass + "THandler");
        string self = scope.Typing("Self");
        string members = $"""
                def ToString(self, format: str = ...) -> str: ...
                def HasFlag(self, flag: {self}) -> bool: ...
                def __or__(self, other: int) -> {self}: ...
                def __and__(self, other: int) -> {self}: ...
                def __getattr__(self, extension: str) -> {scope.Any}: ...
            """;
        return $"""

            class {Enum}({scope.Refer("enum", "IntEnum")}):
            {members}

            class {Flags}({scope.Refer("enum", "IntFlag")}):
            {members}

            class {Event}({scope.Typing("Generic")}[{handler}]):
                def __iadd__(self, handler: {handler}) -> {self}: ...
                def __isub__(self, handler: {handler}) -> {self}: ...

            """;
    }
}
