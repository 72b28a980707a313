using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Classes;

/// <summary>Maps a type. Its members are read and mapped later, as they are asked for.</summary>
internal sealed class ClassMapper(ClassScope scope, string name, MemberFilter? filter)
{
    private ClassPlan Plan => field ??= ReadPlan();

    public static IdlClass Map(SelectedType selected, string name, ModuleScope module)
    {
        (DefinedType type, _, MemberFilter? filter) = selected;
        try
        {
            var scope = new ClassScope(type, module);
            var members = new ClassMapper(scope, name, filter);
            DocComment docs = module.Docs?.Find(type, scope.Id) ?? DocComment.Empty;
            return new IdlClass(
                name,
                CommentText.Block(docs.Text),
                ClassTags.Of(scope, docs),
                scope.Path,
                members.Constructors(),
                MemberMapper.MapReleaser(scope, "Release" + name),
                members.Methods(),
                members.Fields());
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(type, error);
        }
    }

    private IEnumerable<IdlFunction> Constructors()
    {
        if (Plan.HasImplicitConstructor && filter?.KeepsConstructors != false)
        {
            yield return MemberMapper.MapImplicitConstructor(scope, name, Math.Min(Plan.Constructors.Count, 1));
        }

        foreach (CallableSlot slot in Kept(Plan.Constructors))
        {
            yield return MemberMapper.Map(scope, slot);
        }
    }

    private IEnumerable<IdlFunction> Methods()
    {
        foreach (CallableSlot slot in Kept(Plan.Methods))
        {
            yield return MemberMapper.Map(scope, slot);
        }
    }

    private IEnumerable<IdlField> Fields()
    {
        foreach (ValueSlot slot in filter is null ? Plan.Values : Plan.Values.FindAll(filter.Keeps))
        {
            yield return MemberMapper.Map(scope, slot);
        }
    }

    private List<CallableSlot> Kept(List<CallableSlot> slots) => filter is null ? slots : slots.FindAll(filter.Keeps);

    private ClassPlan ReadPlan()
    {
        try
        {
            var plan = new ClassPlan(scope.Type, name, scope.Module.Hierarchy, scope.Module.Options.Inherited);
            plan.NumberOverloads();
            return plan;
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(scope.Type, error);
        }
    }
}
