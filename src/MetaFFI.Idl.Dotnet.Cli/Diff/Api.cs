using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>One version of an API: a document, with its functions sorted under the types that they belong to.</summary>
internal sealed class Api
{
    /// <summary>Less than any function takes as JSON.</summary>
    private const int LeastBytesPerFunction = 200;

    private readonly ILookup<string, ApiType> _byName;
    private readonly ILookup<(string Assembly, string Class), string> _forwards;
    private long _bytesRead;

    public Api(IdlDocument document, IdlForm form, OutputLimit? limit = null)
    {
        (Form, Limit) = (form, limit);
        IdlModule[] modules = [.. document.Modules.Where(module => module.Tags[Tag.Assembly] != DotnetModule.Assembly)];
        Assemblies = [.. modules.Select(module => module.Tags).DistinctBy(tags => tags[Tag.Assembly])];
        Types = [.. modules.SelectMany(ClassesOf), .. TypesWithoutClasses(modules)];
        _byName = Types.ToLookup(type => type.Path.TypeName);
        _forwards = (
            from tags in Assemblies
            from forward in tags.ListOf(Tag.Forwards)
            select (Assembly: tags[Tag.Assembly] ?? "", Parts: forward.Split('=')))
            .ToLookup(each => (each.Assembly, each.Parts[0]), each => Uri.UnescapeDataString(each.Parts[^1]));
    }

    public IdlForm Form { get; }

    /// <summary>The module tags of each.</summary>
    public Tags[] Assemblies { get; }

    public ApiType[] Types { get; }

    /// <summary>Gives the API of an assembly that this one depends on. Saved IDL has none to give.</summary>
    public Func<string, Api?>? OpenDependency { get; init; }

    private OutputLimit? Limit { get; }

    public IEnumerable<ApiType> Named(string typeName) => _byName[typeName];

    /// <summary>The assembly to which one of its own forwards the class, or the outermost class around it.</summary>
    public string? ForwarderOf(string assembly, string outermost) => _forwards[(assembly, outermost)].FirstOrDefault();

    /// <summary>As .NET finds it for a caller that names this assembly: behind a forwarder too.</summary>
    public ApiType? Find(string assembly, EntityPath path, int hops = 0)
    {
        if (Named(path.TypeName).FirstOrDefault(type => type.Assembly == assembly || type.DefinedIn == assembly) is { } own)
        {
            return own;
        }

        string? target = hops < Limits.ForwarderHops ? ForwarderOf(assembly, path.Outermost) : null;
        return target is null ? null : Find(target, path, hops + 1) ?? OpenDependency?.Invoke(target)?.Find(target, path, hops + 1);
    }

    /// <summary>No JSON is written, yet an input that would give too much of it must still be refused.</summary>
    public IEnumerable<ApiMember> Read(string module, IEnumerable<IdlFunction> functions, IEnumerable<IdlField> fields)
    {
        IEnumerable<ApiMember> accessors =
            from field in fields
            from accessor in new[] { field.Getter, field.Setter }.OfType<IdlFunction>()
            select new ApiMember(module, accessor, accessor.Tags.WithMissing(field.Value.Tags));
        foreach (ApiMember member in functions.Select(function => new ApiMember(module, function, function.Tags)).Concat(accessors))
        {
            IEnumerable<IdlArgument> arguments = member.Function.Parameters.Concat(member.Function.ReturnValues);
            _bytesRead += LeastBytesPerFunction + arguments.Sum(each => (long)each.Type.Alias.Length);
            Limit?.Check(_bytesRead);
            yield return member;
        }
    }

    /// <summary>Each is mapped again for its members, so that those of a large library are never all in memory.</summary>
    private IEnumerable<ApiType> ClassesOf(IdlModule module) => module.Classes.Select((@class, index) =>
        new ApiType(this, module, @class.Path, @class.Name, @class.Tags, () => MembersOf(module, module.Classes[index])));

    private IEnumerable<ApiMember> MembersOf(IdlModule module, IdlClass @class) =>
        Read(module.Name, @class.Constructors.Concat(@class.Methods), @class.Fields);

    private IEnumerable<ApiType> TypesWithoutClasses(IdlModule[] modules) =>
        from module in modules
        from member in Read(module.Name, module.Functions, module.Globals)
        group (module, member) by new EntityPath(member.Path.Assembly, member.Path.Class) into type
        select new ApiType(this, type.First().module, type.Key, null, Tags.None, () => type.Select(each => each.member));
}
