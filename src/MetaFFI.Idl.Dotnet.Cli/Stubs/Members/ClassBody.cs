using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>
/// What one Python class must define. A name hides all its namesakes in the bases, so it repeats their overloads; and what
/// .NET implements out of sight is defined again, or the class would be abstract.
/// </summary>
internal sealed class ClassBody
{
    private readonly StubType _type;
    private readonly Ancestor[] _ancestors;

    public ClassBody(StubType type)
    {
        _type = type;
        _ancestors = type.Ancestry.Order;
        Own = type.ReadMembers();
        Values = [.. Own.Values.Values];
        IEnumerable<Ancestor> owed = type.Ancestry.Bases.Where(each => !type.IsAbstract || (each.Type.IsInterface && !type.IsInterface));
        IEnumerable<string> owedNames = owed.SelectMany(each => each.Type.Members.AbstractNames);
        HashSet<string> hidden = [.. owedNames.Where(name => !Own.Has(name) && !IsInBaseClass(name))];
        foreach (string name in Own.Methods.Keys.Concat(hidden.Order(StringComparer.Ordinal)))
        {
            Add(name, isHidden: hidden.Contains(name));
        }

        foreach (string name in type.Extensions.Select(each => each.Name).Concat(ContestedExtensions()).Distinct())
        {
            AddExtension(name);
        }
    }

    public MemberTable Own { get; }

    public List<Value> Values { get; }

    public OrderedDictionary<string, Overload[]> Methods { get; } = [];

    /// <summary>What a constructor's keywords can set.</summary>
    public IEnumerable<Value> Initializable => _ancestors.Where(each => !each.Type.IsInterface)
        .SelectMany(each => each.Type.Members.Values.Values.Select(value => value with { Type = each.Type.On(each.SeenAs, value.Type) }))
        .Where(value => !Own.Has(value.Name)).DistinctBy(value => value.Name)
        .Concat(Own.Values.Values).Where(value => value.IsInitializable);

    private bool IsInBaseClass(string name) => _type.Ancestry.Bases is [{ Type: { IsInterface: false } first }, ..]
        && !first.Members.AbstractNames.Contains(name)
        && _ancestors.Any(each => !each.Type.IsInterface && each.Type.Key != WellKnown.Object && each.Type.Members.Has(name));

    /// <summary>Names that two unrelated bases each get from an extension, of which Python would see only the first.</summary>
    private IEnumerable<string> ContestedExtensions() => _type.Ancestry.Bases.Length < 2 ? [] :
        from ancestor in _ancestors
        from extension in ancestor.Type.Extensions
        group ancestor.Type by extension.Name into providers
        let first = providers.First()
        where providers.Any(other => other != first && !first.Ancestry.Has(other.Key))
        select providers.Key;

    private void Add(string name, bool isHidden)
    {
        Ancestor? nearest = isHidden ? Array.Find(_ancestors, each => each.Type.Members.Has(name)) : null;
        if (nearest?.Type.Members.Values.GetValueOrDefault(name) is { } value)
        {
            Tags tags = Tags.None.With(Tag.Protected, value.Source.Tags.Has(Tag.Protected));
            IdlArgument concrete = value.Source with { Comment = "", Tags = tags };
            Values.Add(value with { Type = nearest.Type.On(nearest.SeenAs, value.Type), Source = concrete });
            return;
        }

        List<Overload> own = Own.Methods.GetValueOrDefault(name, []);
        bool IsWanted(Overload other) => own.Count == 0 ? !other.IsStatic : own.Exists(each => each.IsStatic == other.IsStatic);
        IEnumerable<Overload> inherited =
            from ancestor in _ancestors
            where !ancestor.Type.IsInterface || _type.IsInterface || own.Count == 0
            from overload in ancestor.Type.Members.Methods.GetValueOrDefault(name) ?? Enumerable.Empty<Overload>()
            where IsWanted(overload)
            select overload.Substitute(ancestor.Type.TypeParameters, ancestor.SeenAs.Arguments);
        IEnumerable<Overload> extensions = _type.Tags.Has(Tag.Static) ? [] : ExtensionsNamed(name);
        if ((Overload[])[.. OverloadOrder.Sort(own.Concat(inherited), _type.Catalog), .. extensions] is { Length: > 0 } all)
        {
            Methods[name] = all;
        }
    }

    /// <summary>As at run time, a property wins over an extension method.</summary>
    private void AddExtension(string name)
    {
        bool IsValue(MemberTable members) => members.Values.ContainsKey(name) || members.Events.ContainsKey(name);
        if (Methods.ContainsKey(name) || IsValue(Own) || _ancestors.Any(each => IsValue(each.Type.Members)))
        {
            return;
        }

        Add(name, isHidden: false);
        if (name.StartsWith("get_", StringComparison.Ordinal) && PythonNames.IsUsable(name[4..]) && !Own.Has(name[4..])
            && Methods.GetValueOrDefault(name) is [{ Parameters: [], Results: [var type] } getter, ..])
        {
            var source = new IdlArgument(name[4..], default, getter.Function.Comment, getter.Function.Tags);
            TypeName plain = type.Substitute(getter.TypeParameters, [.. getter.TypeParameters.Select(_ => TypeName.Object)]);
            bool canSet = _type.ExtensionsByName.Contains("set_" + name[4..]);
            Values.Add(new Value(PythonNames.Of(name[4..]), source, plain, CanGet: true, canSet));
        }
    }

    private IEnumerable<Overload> ExtensionsNamed(string name) =>
        from ancestor in _ancestors.Prepend(new Ancestor(_type, _type.Self))
        where ancestor.Type.Extensions.Count > 0
        from extension in OverloadOrder.Sort(ancestor.Type.ExtensionsByName[name], _type.Catalog)
        from bound in Bind(extension, ancestor.SeenAs)
        select bound;

    /// <summary>Fills in the type parameters that the receiver decides, or gives nothing where it cannot be this class.</summary>
    private IEnumerable<Overload> Bind(Overload extension, TypeName seenAs)
    {
        if (extension.SelfParameter is { } self)
        {
            return [extension.Substitute([self], [_type.Self])];
        }

        IEnumerable<TypeName> wanted = (extension.Receiver?.Arguments ?? []).Select(each => each.WithoutMark);
        (TypeName Wanted, TypeName Given)[] pairs = [.. wanted.Zip(seenAs.Arguments)];
        (TypeName Wanted, TypeName Given)[] free = Array.FindAll(pairs, pair => pair.Wanted.Name.StartsWith(StubType.OfMethod));
        bool fits = pairs.Except(free).All(pair => pair.Wanted.IsSameAs(pair.Given));
        bool isOpen = Array.Exists(_type.TypeParameters, seenAs.Mentions);

        // A type variable that is covariant may not stand for a parameter.
        bool canBind = fits && (extension.NeedsTypeArguments || !isOpen || !_type.Tags.Has(Tag.Variance));
        return canBind ? [extension.Substitute([.. free.Select(pair => pair.Wanted.Name)], [.. free.Select(pair => pair.Given)])]
            : isOpen ? [extension with { NamesItsReceiver = true }]
            : [];
    }
}
