using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>What stands for a member whose metadata cannot be read: its name, with <c>any</c> for each value.</summary>
internal static class DamagedMember
{
    private static readonly IdlType Any = new(IdlKind.Any, 0, "object");

    public static void Warn(ModuleNotes? notes, Member member, BadImageFormatException damage) =>
        notes?.Warn($"{member.Owner.DottedName}.{member.Name} cannot be called: damaged metadata: {damage.Message}");

    public static IdlFunction Map(ClassScope scope, CallableSlot slot)
    {
        MethodMember method = slot.Method.Member;
        IEnumerable<IdlArgument> declared = Enumerable.Range(0, method.ParameterCount).Select(position => Value($"p{position}"));
        IdlArgument[] parameters = [.. InstanceOf(scope, method), .. declared];
        IdlArgument[] results = method.IsConstructor ? [scope.Instance with { Name = IdlArgument.NewInstance }]
            : method.ReadSignature().ReturnType.Known == KnownType.Void ? []
            : [Value(IdlArgument.Result)];
        Tags tags = TagsOf(method).With(Tag.DocId, scope.IdOf(slot.Source.Member));
        EntityPath path = EntityPaths.OfCallable(scope.PathOf(method), method);
        return new IdlFunction(slot.Name, "", tags, path, parameters, results, slot.OverloadIndex);
    }

    public static IdlField Map(ClassScope scope, ValueSlot slot)
    {
        Member member = slot.Source.Member;
        IdlArgument[] instance = InstanceOf(scope, member);
        return new IdlField(
            Value(slot.Name) with { Tags = TagsOf(member).With(Tag.DocId, scope.IdOf(member)) },
            Accessor("get_", isSetter: false, instance, [Value(IdlArgument.Result)]),
            Accessor("set_", isSetter: true, [.. instance, Value("value")], []));

        IdlFunction? Accessor(string prefix, bool isSetter, IdlArgument[] parameters, IdlArgument[] results) => slot.Has(isSetter)
            ? new IdlFunction(prefix + slot.Name, "", TagsOf(member), ValueMapper.PathOf(scope, slot, isSetter), parameters, results)
            : null;
    }

    private static IdlArgument Value(string name) => new(name, Any, "", Tags.None);

    private static Tags TagsOf(Member member) => Tags.None.With(Tag.Static, member.IsStatic).With(Tag.Unbindable, Unbindable.Damaged);

    private static IdlArgument[] InstanceOf(ClassScope scope, Member member) =>
        member is { IsStatic: true } or MethodMember { IsConstructor: true } ? [] : [scope.Instance];
}
