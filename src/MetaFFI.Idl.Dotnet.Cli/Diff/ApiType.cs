using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>A class of the IDL or, with no <paramref name="generatedName"/>, the flat functions whose paths name one type.</summary>
internal sealed class ApiType(
    Api api, IdlModule module, EntityPath path, string? generatedName, Tags tags, Func<IEnumerable<ApiMember>> read)
{
    // Held weakly, since those of all types may not fit in memory.
    private readonly WeakReference<ApiMember[]?> _members = new(null);
    private readonly WeakReference<ILookup<string, ApiMember>?> _byShape = new(null);
    private bool? _isOpen;

    public Api Api => api;

    public string Module => module.Name;

    public EntityPath Path => path;

    public string? GeneratedName => generatedName;

    public Tags Tags => tags;

    /// <summary>The one that offers it, which for a facade is not the one that it is <see cref="DefinedIn"/>.</summary>
    public string Assembly => module.Tags[Tag.Assembly] ?? "";

    public string DefinedIn => Uri.UnescapeDataString(path.Assembly);

    public bool IsGeneric => path.Class.Contains('`') || tags.Has(Tag.GenericParameters);

    public bool IsInterface => tags[Tag.Kind] == ClassKinds.Interface;

    public string Text => generatedName is null ? path.TypeName : Signatures.OfClass(tags, Name);

    public string Name => string.Join('.', path.TypeName.Split('.').Select(level => level.Split('`')[0]));

    public ApiMember[] Members => Cached(_members, () => [.. read().Select(member => member with { Owner = this })]);

    /// <summary>Its own members, those that it lists as inherited, and those of its bases in a document that lists none.</summary>
    public ILookup<string, ApiMember> ByShape => Cached(_byShape, () => Members.Concat(UnlistedInherited()).ToLookup(each => each.Shape));

    public bool HasConstructor => Members.Any(member => member.Path.IsConstructor);

    /// <summary>Whether another assembly can derive from it. Without protected constructors, any abstract class may have one.</summary>
    public bool IsOpen => _isOpen ??= IsInterface
        || (IsUnsealedClass && (HasConstructor || (tags.Has(Tag.Abstract) && !api.Form.Records(Tag.Protected))));

    private bool IsUnsealedClass => tags[Tag.Kind] == ClassKinds.Class && !tags.Has(Tag.Sealed) && !tags.Has(Tag.Static);

    /// <summary>Its base classes and interfaces without their type arguments, as far as the document has their classes.</summary>
    public List<string> SupertypesInDocument()
    {
        List<string> all = [.. DeclaredBy(this)];
        for (int i = 0; i < all.Count && i < Limits.Supertypes; i++)
        {
            all.AddRange([.. api.Named(all[i]).SelectMany(DeclaredBy).Except(all)]);
        }

        return all;

        static IEnumerable<string> DeclaredBy(ApiType type) =>
            type.Tags.ListOf(Tag.BaseType).Concat(type.Tags.ListOf(Tag.Interfaces)).Select(alias => TypeName.Parse(alias).Name);
    }

    /// <summary>Equal for two spellings of one type. Type parameters go by position, since their names may change.</summary>
    public string Identify(string alias, Tags? ofMethod = null)
    {
        string[] names = [.. tags.ListOf(Tag.GenericParameters), .. ofMethod?.ListOf(Tag.GenericParameters) ?? []];
        return TypeName.Parse(alias).Substitute(names, [.. names.Select((_, position) => new TypeName($"`{position}", []))]).ToString();
    }

    private static T Cached<T>(WeakReference<T?> cache, Func<T> make)
        where T : class
    {
        if (!cache.TryGetTarget(out T? value))
        {
            cache.SetTarget(value = make());
        }

        return value;
    }

    private IEnumerable<ApiMember> UnlistedInherited()
    {
        IEnumerable<ApiType> supertypes = api.Form.Options.Inherited ? [] : SupertypesInDocument().SelectMany(api.Named);
        return supertypes.Where(each => each.IsInterface == IsInterface).SelectMany(each => each.Members);
    }
}
