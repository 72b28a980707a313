namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>
/// The IDL tree. Its lists make their items on demand, from any thread and always alike, so a document of
/// hundreds of megabytes is written without ever being in memory as objects.
/// </summary>
internal sealed record IdlDocument(IdlSource Source, IReadOnlyList<IdlModule> Modules, bool IsFlat = false);

internal sealed record IdlSource(string Name, string Extension, string FullPath, string GuestLibrary);

/// <summary>A module. Its summary is complete only after its members have been made, so it is written last.</summary>
internal sealed record IdlModule(
    string Name,
    string Comment,
    IReadOnlyList<IdlFunction> Functions,
    IReadOnlyList<IdlClassEntry> Classes,
    IReadOnlyList<IdlField> Globals,
    Func<IdlModuleSummary> Summarize);

internal sealed record IdlModuleSummary(Tags Tags, IReadOnlyList<string> ExternalResources);

/// <summary>A class that has not been read yet. <c>Word</c> is how overloads refer to it.</summary>
internal sealed record IdlClassEntry(Func<OverloadWord> Word, Func<IdlClass> Build);

internal sealed record IdlClass(
    string Name,
    string Comment,
    Tags Tags,
    EntityPath Path,
    IReadOnlyList<IdlFunction> Constructors,
    IdlFunction Release,
    IReadOnlyList<IdlFunction> Methods,
    IReadOnlyList<IdlField> Fields);

internal sealed record IdlFunction(
    string Name,
    string Comment,
    Tags Tags,
    EntityPath Path,
    IdlArgument[] Parameters,
    IdlArgument[] ReturnValues,
    int OverloadIndex = 0)
{
    /// <summary>Not written. Null for what cannot have overloads.</summary>
    public IOverload? Overload { get; init; }
}

/// <summary>What tells a function from others of its name, for a layout that must say so in the name.</summary>
internal interface IOverload
{
    /// <summary>The declared parameter types in reading order. Two lists of types never have the same words.</summary>
    IEnumerable<OverloadWord> Words();
}

/// <summary>A type's name within its namespace, or, with no namespace, a keyword such as <c>int</c>, <c>array</c> or <c>of</c>.</summary>
internal readonly record struct OverloadWord(string Text, string? Namespace = null, bool IsGeneric = false);

/// <summary>A field of a class, or a global.</summary>
internal sealed record IdlField(IdlArgument Value, IdlFunction? Getter, IdlFunction? Setter);

internal sealed record IdlArgument(string Name, IdlType Type, string Comment, Tags Tags, bool IsOptional = false)
{
    public const string Instance = "this_instance";
    public const string NewInstance = "new_instance";
    public const string Result = "result";
}
