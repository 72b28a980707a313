using System.Text.Json.Serialization;

namespace MetaFFI.Idl.Dotnet.Cli.Reading;

// The JSON of an IDL file, without its comments. Keys that these lack are ignored, so any release's files open.
internal sealed record SavedIdl(string IdlSource, string TargetLanguage, SavedModule?[] Modules);

internal sealed record SavedModule(
    string Name, Dictionary<string, string?> Tags, SavedFunction?[] Functions, SavedClass?[] Classes, SavedField?[] Globals);

internal sealed record SavedClass(
    string Name,
    Dictionary<string, string?> Tags,
    Dictionary<string, string?> EntityPath,
    SavedFunction?[] Constructors,
    SavedFunction?[] Methods,
    SavedField?[] Fields);

internal sealed record SavedFunction(
    string Name,
    Dictionary<string, string?> Tags,
    Dictionary<string, string?> EntityPath,
    SavedArgument?[] Parameters,
    SavedArgument?[] ReturnValues,
    int OverloadIndex = 0);

internal sealed record SavedField(
    string Name, string TypeAlias, Dictionary<string, string?> Tags, SavedFunction? Getter = null, SavedFunction? Setter = null);

internal sealed record SavedArgument(
    string Name, string Type, string TypeAlias, Dictionary<string, string?> Tags, int Dimensions = 0, bool IsOptional = false);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SavedIdl))]
internal sealed partial class SavedIdlContext : JsonSerializerContext;
