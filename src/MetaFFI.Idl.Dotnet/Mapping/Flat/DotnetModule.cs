using System.Text.Json;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>
/// The module Dotnet, whose functions are in the runtime plugin. DotnetModule.json is their IDL as this extractor gives it,
/// and a test holds it to the plugin's assembly: so the extractor describes the runtime without depending on it.
/// </summary>
internal static class DotnetModule
{
    public const string Name = "Dotnet";
    public const string Assembly = "MetaFFI.Runtime.Dotnet";

    private const string Comment = "Reaches what no flat function can: generics, collections, tasks, lambdas and inherited members.";

    public static IdlModule For(IdlHost host)
    {
        using Stream content = typeof(DotnetModule).Assembly.GetManifestResourceStream("DotnetModule.json") ?? Stream.Null;
        using var methods = JsonDocument.Parse(content);
        var entities = new FlatEntities(host);
        IdlFunction[] functions = [.. methods.RootElement.EnumerateArray().Select(FunctionOf).Where(function => IsFor(host, function.Name))
            .Select(function => entities.Rewrite(function, $"{Name}_{function.Name}"))];
        Tags tags = Tags.None.With(Tag.Assembly, Assembly).With(Tag.Namespace, Name).With(Tag.Host, NameOf(host));
        var summary = new IdlModuleSummary(tags, [$"${{METAFFI_HOME}}/dotnet/{Assembly}.dll"]);
        return new IdlModule(Name, Comment, functions, [], [], new Lazy<IdlModuleSummary>(summary));
    }

    public static string? NameOf(IdlHost host) => host == IdlHost.None ? null : host.ToString().ToLowerInvariant();

    /// <summary>Python has null and mixed lists of its own, and Go has the lists.</summary>
    private static bool IsFor(IdlHost host, string function) => function switch
    {
        "Null" => host is IdlHost.Jvm or IdlHost.Go,
        _ => !function.StartsWith("List", StringComparison.Ordinal) || host is IdlHost.Jvm or IdlHost.Cpp,
    };

    private static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetString() ?? "";

    private static IdlFunction FunctionOf(JsonElement method)
    {
        JsonElement path = method.GetProperty("entity_path");
        var owner = new EntityPath(Text(path, PathKeys.Assembly), Text(path, PathKeys.Class), EntityKind.Callable);
        return new IdlFunction(
            Text(method, "name"),
            Text(method, "comment"),
            Tags.None.With(Tag.DocId, Text(method.GetProperty("tags"), Tag.DocId.Key())).With(Tag.Static, true),
            owner with { Member = Text(path, PathKeys.Callable), Signature = Text(path, PathKeys.Signature) },
            [.. method.GetProperty("parameters").EnumerateArray().Select(ArgumentOf)],
            [.. method.GetProperty("return_values").EnumerateArray().Select(ArgumentOf)]);
    }

    private static IdlArgument ArgumentOf(JsonElement argument)
    {
        string name = Text(argument, "name");
        var type = new IdlType(Enum.Parse<IdlKind>(Text(argument, "type"), ignoreCase: true), 0, Text(argument, "type_alias"));
        return new IdlArgument(name, type, Text(argument, "comment"), Tags.None.With(Tag.Callable, name == "function"));
    }
}
