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

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static byte[] Write(StubNamespace space, TypeCatalog catalog)
    {
        IEnumerable<StubType> outermost = space.Types.Where(type => type.OuterKey is null);
        (string Alias, StubType Type)[] aliases = [.. AliasesOf(outermost).Where(each => each.Alias != each.Type.Name)];
        HashSet<string> types = [.. space.Types.Select(type => type.Name), .. aliases.Select(each => each.Alias)];
        var scope = new StubScope(space.Name, [.. types, .. space.Children]);
        var annotations = new Annotations(scope, catalog);

        // Text that waited for the whole namespace would be copied by each collection, so a class is encoded at once.
        using var body = new MemoryStream();
        using var writer = new StreamWriter(body, Utf8);
        writer.Write(space.Name == "System" ? Helpers(scope) : "");
        var text = new StringBuilder();
        foreach (StubType type in space.Types)
        {
            new ClassWriter(scope, annotations, type).Write(text.Clear());
            writer.Write(text);
        }

        writer.Write("\n" + string.Concat(aliases.Select(each => $"{each.Alias} = {each.Type.Name}\n")));
        writer.Flush();
        IEnumerable<string> children = space.Children.Except(types).Select(child => $"from . import {child} as {child}\n");
        string header = TreeFiles.Mark + Settings + string.Concat(children) + scope.Header();
        return [.. Encoding.UTF8.GetBytes(header), .. body.GetBuffer().AsSpan(0, (int)body.Length)];
    }

    /// <summary>Each type's own name, and the plain name for the one of each with the fewest type parameters.</summary>
    public static IEnumerable<(string Alias, StubType Type)> AliasesOf(IEnumerable<StubType> types) =>
        types.Select(type => (Alias: type.OwnName, type))
            .Concat(types.OrderBy(type => type.TypeParameters.Length).Select(type => (Alias: type.PlainName, type)))
            .DistinctBy(each => each.Alias);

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
