using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>A function or a global to be, before it has its final name. <c>Member</c> is the part of that name after the class.</summary>
internal sealed record FlatItem(string Class, string Member, IdlFunction? Function, IdlField? Global = null)
{
    public IEnumerable<IdlFunction> Callables => new[] { Function, Global?.Getter, Global?.Setter }.OfType<IdlFunction>();
}

/// <summary>A class, or a module's own functions and globals, as one numbered row of members.</summary>
internal sealed class FlatSource(
    string name,
    bool isGeneric,
    IReadOnlyList<IdlFunction> constructors,
    IReadOnlyList<IdlFunction> methods,
    IReadOnlyList<IdlField> fields,
    IdlFunction? release)
{
    public int Count => constructors.Count + methods.Count + fields.Count + (release is null ? 0 : 1);

    public static FlatSource Of(IdlClass @class) =>
        new(@class.Name, @class.Tags.Has(Tag.GenericParameters), @class.Constructors, @class.Methods, @class.Fields, @class.Release);

    public static FlatSource OfGlobals(IdlModule module) => new("Global", isGeneric: false, [], module.Functions, module.Globals, release: null);

    /// <summary>Fewer than the bytes of the members read so far, left out or not.</summary>
    public long BytesRead { get; private set; }

    /// <summary>What one member becomes, and how many of its entity paths are left out.</summary>
    public (FlatItem[] Items, int Omitted) Flatten(int index)
    {
        if (index < constructors.Count)
        {
            return Keep("New", constructors[index]);
        }

        if ((index -= constructors.Count) < methods.Count)
        {
            IdlFunction method = methods[index];
            return Keep(method.Name, method);
        }

        // Not plain Release: many classes have a method of that name.
        return (index -= methods.Count) < fields.Count ? Flatten(fields[index]) : Keep("ReleaseHandle", release);
    }

    private (FlatItem[] Items, int Omitted) Keep(string member, IdlFunction? function)
    {
        BytesRead += IdlSize.Of(function);
        return IfBindable(function) is null ? ([], 1) : ([new FlatItem(name, member, function)], 0);
    }

    private (FlatItem[] Items, int Omitted) Flatten(IdlField field)
    {
        BytesRead += IdlSize.Of(field.Value) + IdlSize.Of(field.Getter) + IdlSize.Of(field.Setter);
        IdlFunction? getter = WithDocsOf(field, IfBindable(field.Getter));
        IdlFunction? setter = WithDocsOf(field, IfBindable(field.Setter));
        IdlFunction[] kept = [.. new[] { getter, setter }.OfType<IdlFunction>()];
        int omitted = (field.Getter is null ? 0 : 1) + (field.Setter is null ? 0 : 1) - kept.Length;
        return kept is [{ Path.InstanceRequired: false }, ..]
            ? ([new FlatItem(name, field.Value.Name, null, new IdlField(field.Value, IfBindable(field.Getter), IfBindable(field.Setter)))], omitted)
            : (Array.ConvertAll(kept, accessor => new FlatItem(name, accessor.Name, accessor)), omitted);
    }

    private static IdlFunction? WithDocsOf(IdlField field, IdlFunction? accessor) =>
        accessor is null ? null : accessor with
        {
            Comment = field.Value.Comment,
            Tags = Tags.None.With(Tag.DocId, field.Value.Tags[Tag.DocId]).With(accessor.Tags),
        };

    private IdlFunction? IfBindable(IdlFunction? function) =>
        function is null || isGeneric || function.Tags.Has(Tag.Unbindable) || function.Tags.Has(Tag.GenericParameters) ? null : function;
}
