using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>Do stubs that were generated from the old version still work? It follows the binding of the runtime plugin.</summary>
internal class OldStubs(Api old, Api now, bool isFlat) : Question(old, now)
{
    /// <summary>For each type that a stub may declare, the types whose every value it holds.</summary>
    private static readonly Dictionary<IdlKind, IdlKind[]> Holds = new()
    {
        [IdlKind.Int16] = [IdlKind.Int8, IdlKind.UInt8],
        [IdlKind.Int32] = [IdlKind.Int8, IdlKind.UInt8, IdlKind.Int16, IdlKind.UInt16],
        [IdlKind.Int64] = [IdlKind.Int8, IdlKind.UInt8, IdlKind.Int16, IdlKind.UInt16, IdlKind.Int32, IdlKind.UInt32],
        [IdlKind.UInt16] = [IdlKind.UInt8, IdlKind.Char16],
        [IdlKind.UInt32] = [IdlKind.UInt8, IdlKind.UInt16],
        [IdlKind.UInt64] = [IdlKind.UInt8, IdlKind.UInt16, IdlKind.UInt32, IdlKind.Size],
        [IdlKind.Float64] = [IdlKind.Float32, IdlKind.Int8, IdlKind.UInt8, IdlKind.Int16, IdlKind.UInt16, IdlKind.Int32, IdlKind.UInt32],
    };

    /// <summary>The flat layout has no generic class, and names the classes of other libraries in inherited functions.</summary>
    public override bool Uses(ApiType type) => !type.Tags.Has(Tag.Protected) && !(isFlat && type.IsGeneric)
        && (type.GeneratedName is not null || type.Members.Any(member => !member.IsInherited));

    /// <summary>
    /// Only an instance can give a generic class its type arguments. Java's shorter forms have the path of the whole one.
    /// </summary>
    public override bool Uses(ApiMember member) =>
        !member.Tags.Has(Tag.Unbindable) && !member.IsInherited && !member.Tags.Has(Tag.GenericParameters)
        && member.Path.Kind != EntityKind.Release
        && (member.Path.InstanceRequired || !member.Owner.IsGeneric)
        && !(member.Owner.Api.Form.IsFlat && HostFit.IsShorterForm(member.Function.Name));

    public override bool LooksInBases(ApiMember member) => !member.Path.IsConstructor;

    public override IEnumerable<Verdict> OfType(ApiType before, ApiType after)
    {
        // A struct is copied where a class is shared.
        (string? was, string? @is) = (before.Tags[Tag.Kind], after.Tags[Tag.Kind]);
        bool changesStructness = was is not null && @is is not null && (was == ClassKinds.Struct) != (@is == ClassKinds.Struct);
        return
        [
            new(Listing("its handle is no longer taken for", SupertypesOnlyIn(before, after))),
            new(changesStructness ? $"it is now {after.Text}" : null),
        ];
    }

    public override IEnumerable<Verdict> OfMember(ApiMember before, ApiMember after) =>
    [
        new(Changed(before.Tags, after.Tags, Tag.Static)),
        new(after.Tags[Tag.Unbindable] is { } reason ? $"it can no longer be bound: {reason}" : null),
        new(ArgumentsNoLongerFit(before, after)),
        new(ResultsNoLongerFit(before, after)),
    ];

    private string? ArgumentsNoLongerFit(ApiMember before, ApiMember after)
    {
        (IdlArgument[] sent, IdlArgument[] taken) = (before.Function.Inputs, after.Function.Inputs);
        if (sent.Length != taken.Length)
        {
            return $"it takes {taken.Length} arguments, and took {sent.Length}";
        }

        // Java's stubs have shorter forms in place of optional parameters. The path of a callable holds the types of its own.
        bool isForJava = Old.Form.Options.Host == IdlHost.Jvm || Now.Form.Options.Host == IdlHost.Jvm;
        bool IsOptional(IdlArgument value) => isForJava ? value.Tags.Has(Tag.Default) : value.IsOptional;
        IEnumerable<string?> problems = sent.Zip(taken, (was, @is) =>
            IsOptional(was) && !IsOptional(@is) ? $"{was.Name} is no longer optional"
            : before.Path.Kind == EntityKind.Callable || Fits(was, before, @is, after) ? null
            : $"it takes {@is.Type.PlainAlias}, and took {was.Type.PlainAlias}");
        return problems.FirstOrDefault(problem => problem is not null);
    }

    /// <summary>A stub reads the first results, so more may follow them.</summary>
    private string? ResultsNoLongerFit(ApiMember before, ApiMember after)
    {
        (IdlArgument[] read, IdlArgument[] given) = (before.Function.Outputs, after.Function.Outputs);
        bool areShifted = read.Length > 0 && (before.Function.Result is null) != (after.Function.Result is null);
        bool fit = given.Length >= read.Length && !areShifted && read.Zip(given).All(pair => Fits(pair.Second, after, pair.First, before));
        return fit ? null : $"it gives ({Spell(given)}), and gave ({Spell(read)})";

        static string Spell(IdlArgument[] values) => string.Join(", ", values.Select(value => value.Type.PlainAlias));
    }

    private bool Fits(IdlArgument value, ApiMember from, IdlArgument place, ApiMember to)
    {
        (IdlType given, IdlType wanted) = (value.Type, place.Type);
        if (given.Alias == wanted.Alias || to.TypeOf(place) is var type && (type == from.TypeOf(value) || type == TypeName.Object.Name))
        {
            return true;
        }

        return given.Dimensions == wanted.Dimensions && wanted.Kind switch
        {
            IdlKind.Any or IdlKind.Handle => wanted.PlainAlias == given.PlainAlias + "?" || IsSubtype(given.PlainAlias, wanted.PlainAlias),
            _ => given.Kind == wanted.Kind || (given.Dimensions == 0 && Holds.GetValueOrDefault(wanted.Kind, []).Contains(given.Kind)),
        };
    }

    private bool IsSubtype(string alias, string of) => Now.Named(TypeName.Parse(alias).Name)
        .Any(type => type.Tags.ListOf(Tag.Supertypes).Concat(type.SupertypesInDocument()).Contains(of));
}

/// <summary>What breaks the callers of flat stubs that are generated again, and does not show in flat IDL.</summary>
internal sealed class FlatHandles(Api old, Api now) : OldStubs(old, now, isFlat: true)
{
    public override bool Uses(ApiMember member) => false;
}
