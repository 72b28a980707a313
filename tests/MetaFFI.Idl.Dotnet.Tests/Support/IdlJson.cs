using System.Text.Json;
using Map = System.Collections.Generic.Dictionary<string, string>;

namespace MetaFFI.Idl.Dotnet.Tests.Support;

/// <summary>The output as a consumer reads it, sharing no code with the writer.</summary>
public sealed record IdlJson(string IdlSource, string IdlExtension, string IdlFilenameWithExtension, string IdlFullPath, string MetaffiGuestLib, string TargetLanguage, ModuleJson[] Modules)
{
    private static readonly JsonSerializerOptions Options = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, AllowDuplicateProperties = false };

    public byte[] Bytes { get; private init; } = [];

    public ModuleJson Module => Modules.Single();

    public IEnumerable<ClassJson> Classes => Modules.SelectMany(module => module.Classes);

    public IEnumerable<FunctionJson> Functions => Modules.SelectMany(module => module.Functions);

    /// <summary>All that has an entity path, but for the classes themselves.</summary>
    public IEnumerable<FunctionJson> Callables =>
        Modules.SelectMany(module => module.Functions.Concat(module.Globals.SelectMany(global => global.Accessors))).Concat(Classes.SelectMany(@class => @class.Callables));

    public ClassJson this[string name] => Classes.Single(@class => @class.Name == name);

    public static IdlJson Parse(byte[] json) => JsonSerializer.Deserialize<IdlJson>(json, Options)! with { Bytes = json };

    /// <summary>The classes as text, to compare inputs whose paths differ.</summary>
    public string ClassesText()
    {
        using var document = JsonDocument.Parse(Bytes);
        return string.Concat(document.RootElement.GetProperty("modules").EnumerateArray().Select(module => module.GetProperty("classes").GetRawText()));
    }
}

public sealed record ModuleJson(string Name, string Comment, Map Tags, FunctionJson[] Functions, ClassJson[] Classes, FieldJson[] Globals, string[] ExternalResources);

public sealed record ClassJson(string Name, string Comment, Map Tags, Map EntityPath, FunctionJson[] Constructors, FunctionJson Release, FunctionJson[] Methods, FieldJson[] Fields)
{
    public IEnumerable<FunctionJson> Callables => [.. Constructors, Release, .. Methods, .. Fields.SelectMany(each => each.Accessors)];

    public FunctionJson Method(string name, string? signature = null) =>
        Methods.Single(method => method.Name == name && (signature is null || method.EntityPath["signature"] == signature));

    public FieldJson Field(string name) => Fields.Single(each => each.Name == name);
}

public sealed record FunctionJson(string Name, string Comment, Map Tags, Map EntityPath, ArgumentJson[] Parameters, ArgumentJson[] ReturnValues, int OverloadIndex, bool? InstanceRequired)
{
    public IEnumerable<ArgumentJson> Arguments => Parameters.Concat(ReturnValues);

    /// <summary>As MetaFFI hands it to a runtime: no escaping, keys in order.</summary>
    public string Path => string.Join(',', EntityPath.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Key}={pair.Value}"));

    public string Shape => $"({string.Join(", ", Parameters.Select(each => $"{each.Type} {each.Name}"))}) -> ({string.Join(", ", ReturnValues.Select(each => $"{each.Type} {each.Name}"))})";

    public ArgumentJson Parameter(string name) => Parameters.Single(parameter => parameter.Name == name);
}

public record ArgumentJson(string Name, string Type, string TypeAlias, string Comment, Map Tags, int Dimensions, bool IsOptional);

public sealed record FieldJson(string Name, string Type, string TypeAlias, string Comment, Map Tags, int Dimensions, bool IsOptional, FunctionJson? Getter, FunctionJson? Setter)
    : ArgumentJson(Name, Type, TypeAlias, Comment, Tags, Dimensions, IsOptional)
{
    public IEnumerable<FunctionJson> Accessors => new[] { Getter, Setter }.OfType<FunctionJson>();
}

public static class TagText
{
    /// <summary>The tags but <c>doc_id</c>, sorted, as <c>flag key=value</c>: one comparison then shows a missing tag and an extra one.</summary>
    public static string Text(this Map tags) => string.Join(' ', tags.Where(tag => tag.Key != "doc_id").OrderBy(tag => tag.Key, StringComparer.Ordinal)
        .Select(tag => tag.Value == "true" && tag.Key is not ("default" or "value") ? tag.Key : $"{tag.Key}={tag.Value}"));
}
