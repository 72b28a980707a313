using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Reading;

/// <summary>Applies <c>include</c> and <c>exclude</c> to a document that is already extracted.</summary>
internal sealed class ModelFilter(TypeFilter filter)
{
    private readonly Dictionary<string, (MemberFilter Members, bool IsIncluded, bool IsExcluded)> _matches = [];
    private readonly Dictionary<string, string> _classesByAlias = [];
    private readonly HashSet<string> _withKeptMembers = [];

    public IdlDocument Apply(IdlDocument document)
    {
        if (!filter.IsActive)
        {
            return document;
        }

        // A flat function that is inherited names its own class only in the type of its instance.
        IdlModule[] modules = [.. document.Modules.Select(module => module with { Functions = [.. module.Functions] })];
        foreach (IdlFunction function in modules.SelectMany(module => module.Functions))
        {
            if (function is { Path.Kind: EntityKind.Release, Parameters: [var instance] })
            {
                _classesByAlias[instance.Type.PlainAlias] = function.Path.Class;
            }
        }

        modules = Array.ConvertAll(modules, module => IsOurs(module) ? module : KeepMembers(module));
        modules = Array.ConvertAll(modules, module => module with { Functions = [.. module.Functions.Where(HasKeptClass)] });
        static bool HoldsAnything(IdlModule module) => module.Classes.Count > 0 || module.Functions.Any() || module.Globals.Any();
        return document with { Modules = Array.FindAll(modules, HoldsAnything) };
    }

    private static bool IsOurs(IdlModule module) => module.Tags[Tag.Assembly] == DotnetModule.Assembly;

    private static string[] NamesOf(string @class)
    {
        string[] levels = Uri.UnescapeDataString(@class).Split('+');
        return [string.Join('.', levels.Select(level => level.Split('`')[0])), string.Join('.', levels)];
    }

    private IdlModule KeepMembers(IdlModule module) => module with
    {
        Functions = [.. module.Functions.Where(function => function.Path.Kind == EntityKind.Release || Keeps(OwnerOf(function), function))],
        Globals = [.. module.Globals.Where(each => (each.Getter ?? each.Setter) is { } accessor && Keeps(OwnerOf(accessor), accessor))],
        Classes = [.. module.Classes.Select(KeepMembers).Where(@class => KeepsClass(@class.Path.Class))],
    };

    private IdlClass KeepMembers(IdlClass @class) => @class with
    {
        Constructors = [.. @class.Constructors.Where(constructor => Keeps(@class.Path.Class, constructor))],
        Methods = [.. @class.Methods.Where(method => Keeps(@class.Path.Class, method))],
        Fields = [.. @class.Fields.Where(field => Keeps(@class.Path.Class, field.Getter ?? field.Setter))],
    };

    /// <summary>Null for an inherited static member, of which flat IDL does not say whose it is.</summary>
    private string? OwnerOf(IdlFunction function) =>
        !function.Tags.Has(Tag.InheritedFrom) ? function.Path.Class
        : function.Path.InstanceRequired && function.Parameters is [var self, ..] ? _classesByAlias.GetValueOrDefault(self.Type.PlainAlias)
        : null;

    private bool HasKeptClass(IdlFunction function) => function.Path.Kind != EntityKind.Release || KeepsClass(function.Path.Class);

    private bool KeepsClass(string @class) => _withKeptMembers.Contains(@class) || Match(@class) is { IsIncluded: true, IsExcluded: false };

    private bool Keeps(string? owner, IdlFunction? function)
    {
        if (owner is null || function is null)
        {
            return false;
        }

        string name = function.Path.IsConstructor ? MemberFilter.Constructor : Uri.UnescapeDataString(function.Path.Member ?? "");
        bool isAccessor = function.Tags.Has(Tag.Indexer) || function.Tags.Has(Tag.Event);
        (MemberFilter members, _, bool isExcluded) = Match(owner);
        bool isKept = members.Keeps(name, isAccessor ? name[(name.IndexOf('_') + 1)..] : name) && !isExcluded;
        _withKeptMembers.UnionWith(isKept ? [owner] : []);
        return isKept;
    }

    private (MemberFilter Members, bool IsIncluded, bool IsExcluded) Match(string @class)
    {
        if (!_matches.TryGetValue(@class, out var match))
        {
            string[] levels = @class.Split('+');
            _matches[@class] = match = filter.Match([.. levels.Select((_, index) => NamesOf(string.Join('+', levels[..(index + 1)])))]);
        }

        return match;
    }
}
