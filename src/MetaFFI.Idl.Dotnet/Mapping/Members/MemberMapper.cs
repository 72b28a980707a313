using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>The one way in which either layout maps the members of a class.</summary>
internal static class MemberMapper
{
    public static IdlFunction Map(ClassScope scope, CallableSlot slot) =>
        Reading(slot.Method.Member, scope, slot, CallableMapper.Map, DamagedMember.Map);

    public static IdlField Map(ClassScope scope, ValueSlot slot) =>
        Reading(slot.Source.Member, scope, slot, ValueMapper.Map, DamagedMember.Map);

    public static IdlFunction MapReleaser(ClassScope scope, string name) =>
        new(name, "", Tags.None, EntityPaths.OfReleaser(scope.Path), [scope.Instance], []);

    public static IdlFunction MapImplicitConstructor(ClassScope scope, string name, int overloadIndex)
    {
        Tags tags = Tags.None.With(Tag.Implicit, true).With(Tag.Unbindable, Unbindable.ReasonForDefaultValue(scope.Type));
        IdlArgument result = scope.Instance with { Name = IdlArgument.NewInstance };
        return new IdlFunction(name, "", tags, EntityPaths.OfImplicitConstructor(scope.Path), [], [result], overloadIndex);
    }

    public static ExtractionException Report(Member member, Exception error) =>
        Damage.Report(member.Module.Path, $"member {member.Owner.DottedName}.{member.Name}", error);

    private static TResult Reading<TSlot, TResult>(
        Member member, ClassScope scope, TSlot slot, Func<ClassScope, TSlot, TResult> map, Func<ClassScope, TSlot, TResult> mapDamaged)
    {
        try
        {
            return map(scope, slot);
        }
        catch (BadImageFormatException damage)
        {
            DamagedMember.Warn(scope.Module.Notes, member, damage);
            return mapDamaged(scope, slot);
        }
        catch (LimitExceededException error)
        {
            throw Report(member, error);
        }
    }
}
