namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>
/// The IDL tree. Its lists make their items on demand, from any thread and always alike, so a document of
/// hundreds of megabytes is written without ever being in memory as objects.
/// </summary>
internal sealed record IdlDocument(IdlSource Source, IReadOnlyList<IdlModule> Modules);

internal sealed record IdlSource(string Name, string Extension, string FullPath, string GuestLibrary);

/// <summary>A module. Its summary is complete only after its members have been made, so it is written last.</summary>
internal sealed record IdlModule(
    string Name,
    string Comment,
    IEnumerable<IdlFunction> Functions,
    IReadOnlyList<IdlClass> Classes,
    IEnumerable<IdlField> Globals,
    Lazy<IdlModuleSummary> Summary);

internal sealed record IdlModuleSummary(Tags Tags, IReadOnlyList<string> ExternalResources);

internal sealed record IdlClass(
    string Name,
    string Comment,
    Tags Tags,
    EntityPath Path,
    IEnumerable<IdlFunction> Constructors,
    IdlFunction Release,
    IEnumerable<IdlFunction> Methods,
    IEnumerable<IdlField> Fields);

internal sealed record IdlFunction(
    string Name,
    string Comment,
    Tags Tags,
    EntityPath Path,
    IdlArgument[] Parameters,
    IdlArgument[] ReturnValues,
    int OverloadIndex = 0);

/// <summary>A field of a class, or a global.</summary>
internal sealed record IdlField(IdlArgument Value, IdlFunction? Getter, IdlFunction? Setter);

internal sealed record IdlArgument(string Name, IdlType Type, string Comment, Tags Tags, bool IsOptional = false)
{
    public const string Instance = "this_instance";
    public const string NewInstance = "new_instance";
    public const string Result = "result";
}
