using System.Text.Json;
using System.Text.Json.Serialization;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Reports;

/// <summary>
/// IDL read back from JSON, without its comments. Keys and tags that it does not know are ignored, so any release's files open.
/// </summary>
internal sealed record SavedIdl(string IdlSource, string TargetLanguage, SavedModule[] Modules)
{
    [JsonIgnore]
    public bool IsFlat => Modules.All(module => module.Classes.Length == 0) && Modules.Any(module => module.Tags.ContainsKey("namespace")
        || module.Tags.ContainsKey("omitted") || module.Functions.Any(function => function.EntityPath.ContainsKey("release")));

    [JsonIgnore]
    public IdlHost Host =>
        Enum.TryParse(Modules.FirstOrDefault()?.Tags.GetValueOrDefault("host"), ignoreCase: true, out IdlHost host) ? host : IdlHost.None;

    /// <summary>Null where the path is not a JSON file, and so is an input to extract.</summary>
    public static SavedIdl? TryLoad(string path)
    {
        if (DiskFile.IfExists(path) is not { } file
            || file.Read(FileKinds.Detect) is FileKind.Managed or FileKind.Archive or FileKind.TruncatedHeader)
        {
            return null;
        }

        using NativeBuffer content = file.ReadAll();
        try
        {
            ReadOnlySpan<byte> text = TextEncoding.ToUtf8(content.Memory).Span;
            return text.TrimStart(" \t\r\n"u8) is [(byte)'{', ..] ? Parse(text, file.Path) : null;
        }
        catch (MalformedXmlException)
        {
            return null;
        }
    }

    public static SavedIdl Parse(ReadOnlySpan<byte> json, string path)
    {
        SavedIdl? idl;
        try
        {
            idl = JsonSerializer.Deserialize(json, SavedIdlContext.Default.SavedIdl);
        }
        catch (JsonException error)
        {
            throw ExtractionException.For(
                path, $"not a whole IDL file: it is cut short, or is not as IDL should be, at {error.Path} (line {error.LineNumber + 1})",
                error);
        }

        if (idl is null || !idl.Modules.All(module => module is { IsWhole: true }))
        {
            throw ExtractionException.For(path, "not a whole IDL file: a list or a tag holds a null");
        }

        return idl.TargetLanguage == "dotnet"
            ? idl
            : throw ExtractionException.For(path, $"this is IDL for '{idl.TargetLanguage}', not for .NET");
    }

    /// <summary>The serializer checks that properties are not null, but not the items of a collection.</summary>
    internal static bool HasNoNulls(Dictionary<string, string> map) => map.Values.All(value => value is not null);
}

internal sealed record SavedModule(
    string Name, Dictionary<string, string> Tags, SavedFunction[] Functions, SavedClass[] Classes, SavedField[] Globals)
{
    internal bool IsWhole => SavedIdl.HasNoNulls(Tags) && Functions.All(each => each is { IsWhole: true })
        && Classes.All(each => each is { IsWhole: true }) && Globals.All(each => each is { IsWhole: true });
}

internal sealed record SavedClass(
    string Name,
    Dictionary<string, string> Tags,
    Dictionary<string, string> EntityPath,
    SavedFunction[] Constructors,
    SavedFunction[] Methods,
    SavedField[] Fields)
{
    internal bool IsWhole => SavedIdl.HasNoNulls(Tags) && SavedIdl.HasNoNulls(EntityPath)
        && Constructors.Concat(Methods).All(each => each is { IsWhole: true }) && Fields.All(each => each is { IsWhole: true });
}

internal sealed record SavedFunction(
    string Name,
    Dictionary<string, string> Tags,
    Dictionary<string, string> EntityPath,
    SavedArgument[] Parameters,
    SavedArgument[] ReturnValues,
    int OverloadIndex = 0)
{
    internal bool IsWhole => SavedIdl.HasNoNulls(Tags) && SavedIdl.HasNoNulls(EntityPath)
        && Parameters.Concat(ReturnValues).All(each => each is not null && SavedIdl.HasNoNulls(each.Tags));
}

internal sealed record SavedField(
    string Name, string TypeAlias, Dictionary<string, string> Tags, SavedFunction? Getter = null, SavedFunction? Setter = null)
{
    internal bool IsWhole => SavedIdl.HasNoNulls(Tags) && Getter is not { IsWhole: false } && Setter is not { IsWhole: false };
}

internal sealed record SavedArgument(string Name, string Type, string TypeAlias, Dictionary<string, string> Tags, bool IsOptional = false);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SavedIdl))]
internal sealed partial class SavedIdlContext : JsonSerializerContext;
