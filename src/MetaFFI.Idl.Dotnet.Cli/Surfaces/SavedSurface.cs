using MetaFFI.Idl.Dotnet.Cli.Reports;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

/// <summary>What the entity paths of saved IDL reach. Only the class layout says what a class derives from.</summary>
internal sealed class SavedSurface : IApiSurface
{
    private static readonly string[] OfObject = ["ToString", "GetHashCode", "Equals(System.Object)"];

    private readonly Dictionary<(string, string), ApiType> _byName = [];
    private readonly Dictionary<string, (string Assembly, string Name, Dictionary<string, string> Tags)> _classesByAlias = [];

    public SavedSurface(SavedIdl idl)
    {
        ApiEntity[] entities = [.. ApiEntity.AllOf(idl).Where(entity => Part(entity, "assembly") != "MetaFFI.Runtime.Dotnet")];
        foreach (ApiEntity @class in entities.Where(entity => entity.Function is null))
        {
            string alias = HeadOf(Signatures.TypeNameIn(@class.Path));
            _classesByAlias.TryAdd(alias, (Part(@class, "assembly"), Part(@class, "class"), @class.Tags));
        }

        foreach (var @class in entities.GroupBy(each => (Assembly: Part(each, "assembly"), Name: Part(each, "class"))))
        {
            _byName[@class.Key] = TypeOf(@class.Key.Assembly, @class.Key.Name, [.. @class]);
        }

        Types = [.. _byName.Values.Where(type => type.Name != "<Module>")];
    }

    public IEnumerable<ApiAssembly> Assemblies => [];

    public IReadOnlyList<ApiType> Types { get; }

    public static string KeyOfAccessor(string kind, string name, bool isSetter) => $"{(isSetter ? "set" : "get")} {kind} {name}";

    /// <summary>A type's name without its type arguments or arity.</summary>
    public static string HeadOf(string alias) => alias.Split('<', '`')[0];

    public ApiType? Find(string assembly, string name) => _byName.GetValueOrDefault((assembly, name));

    private static string Part(ApiEntity entity, string key) => Uri.UnescapeDataString(entity.Path.GetValueOrDefault(key, ""));

    private static string KeyOf(ApiEntity entity)
    {
        string kind = entity.Path.ContainsKey("field") ? "field" : "property";
        string name = Part(entity, "callable");
        string signature = Part(entity, "signature").Replace(';', ',');
        string shortForm = name is "op_Implicit" or "op_Explicit" or "op_CheckedExplicit" ? signature : signature.Split('~')[0];
        return name.Length == 0
            ? KeyOfAccessor(kind, Part(entity, kind), entity.Path.ContainsKey("setter"))
            : name + (shortForm.EndsWith("()", StringComparison.Ordinal) ? shortForm[..^2] : shortForm);
    }

    /// <summary>A space that follows no comma starts the name of a tuple's element.</summary>
    private static string WithoutAnnotations(string alias)
    {
        string[] words = alias.Replace("global::", "", StringComparison.Ordinal).Split(' ');
        return string.Concat(words.Select((word, index) =>
            index == 0 ? word : words[index - 1].EndsWith(',') ? " " + word : word[Math.Max(0, word.AsSpan().IndexOfAny(',', ')'))..]));
    }

    private static ApiValue ValueOf(SavedArgument argument, string passing) =>
        new(argument.Name, "", WithoutAnnotations(argument.TypeAlias), argument.Type)
        {
            Passing = passing,
            IsOptional = argument.IsOptional,
        };

    /// <summary>What goes in and what comes back are apart in the IDL, so a <c>ref</c> is here both an input and an <c>out</c>.</summary>
    private static ApiMember MemberOf(ApiEntity entity, SavedFunction function)
    {
        string key = KeyOf(entity);
        bool isConstructor = Part(entity, "callable") == ".ctor";
        Traits traits = (isConstructor ? Traits.Constructor : entity.Path.ContainsKey("instance_required") ? 0 : Traits.Static)
            | (entity.Tags.ContainsKey("unbindable") || key.Contains("``", StringComparison.Ordinal) ? Traits.Unbindable : 0)
            | (OfObject.Contains(key) ? Traits.Override : 0);
        ILookup<bool, SavedArgument> isOutput = function.ReturnValues.Where(value => value.Name != IdlArgument.NewInstance)
            .ToLookup(value => value.Tags.ContainsKey("by_ref"));
        IEnumerable<ApiValue> inputs = Signatures.DeclaredParameters(function).Select(each => ValueOf(each, ""));
        ApiValue[] parameters = [.. inputs, .. isOutput[true].Select(each => ValueOf(each, "out"))];
        ApiValue? result = isOutput[false].Select(each => ValueOf(each, "")).FirstOrDefault();
        return new ApiMember(key, entity.Describe(), Access.Public, traits, parameters, result);
    }

    private ApiType TypeOf(string assembly, string name, ApiEntity[] entities)
    {
        ApiEntity? @class = Array.Find(entities, entity => entity.Function is null);
        List<string> supertypes = SupertypesOf(@class?.Tags);

        // Java's shorter forms have the path of the whole one.
        IEnumerable<ApiMember> members = entities.Where(entity => !entity.Path.ContainsKey("release"))
            .Select(entity => entity.Function is { } function ? MemberOf(entity, function) : null).OfType<ApiMember>()
            .OrderByDescending(member => member.Parameters.Length);
        string? kind = @class?.Tags.GetValueOrDefault("kind");
        string text = @class?.Describe() ?? name.Replace('+', '.');
        return new ApiType(assembly, name, text, kind, Access.Public, Traits.None)
        {
            Supertypes = @class is null ? null : supertypes.ToHashSet(),
            Members = new(() => members.DistinctBy(member => member.Key).ToLookup(member => member.Key)),
            Bases = new(() => [.. supertypes.Select(ClassNamed).OfType<ApiType>().Where(each => each.Kind == kind)]),
        };
    }

    private ApiType? ClassNamed(string alias) =>
        _classesByAlias.TryGetValue(HeadOf(alias), out var @class) ? Find(@class.Assembly, @class.Name) : null;

    /// <summary>As far as this file has their classes.</summary>
    private List<string> SupertypesOf(Dictionary<string, string>? tags)
    {
        List<string> all = [.. Declared(tags)];
        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange([.. Declared(_classesByAlias.GetValueOrDefault(HeadOf(all[i])).Tags).Except(all)]);
        }

        return all;

        static string[] Declared(Dictionary<string, string>? tags) =>
            $"{tags?.GetValueOrDefault("base_type")};{tags?.GetValueOrDefault("interfaces")}"
                .Split(';', StringSplitOptions.RemoveEmptyEntries);
    }
}
