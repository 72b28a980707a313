using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Classes;

/// <summary>A module for each assembly and a class for each type, as in MetaFFI's reference.</summary>
internal static class ClassLayout
{
    public static IdlDocument Arrange(DocumentPlan plan) =>
        new(plan.Source, Array.ConvertAll(plan.Kept, assembly => ModuleOf(assembly, plan)));

    private static IdlModule ModuleOf(AssemblyPlan assembly, DocumentPlan plan)
    {
        ModuleScope scope = assembly.NewScope(assembly.Notes);
        IdlClass? globals = assembly.Globals is { IsKept: true } kept ? ClassMapper.Map(kept, "Module", scope) : null;
        var classes = new MappedList<SelectedType, IdlClass>(
            Array.FindAll(assembly.Classes, each => each.IsKept), each => ClassMapper.Map(each, plan.NameOf(each.Type), scope));
        var summary = new Lazy<IdlModuleSummary>(() => assembly.Summarize(assembly.Notes));
        return new IdlModule(assembly.Name, assembly.Description, globals?.Methods ?? [], classes, globals?.Fields ?? [], summary);
    }
}
