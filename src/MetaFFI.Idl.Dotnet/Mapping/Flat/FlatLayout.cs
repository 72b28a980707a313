using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>
/// Arranges members as functions and globals, the part of the IDL that all of MetaFFI's generators handle.
/// Names and module sizes are settled from the metadata first; a member is mapped only as it is written.
/// </summary>
internal static class FlatLayout
{
    private const int ClassesPerBatch = 16;

    public static IdlDocument Arrange(DocumentPlan plan, Workers workers)
    {
        // Names are settled among all members, kept or not, so that a filter changes none.
        var words = new TypeWords([.. plan.All.SelectMany(assembly => assembly.Classes).Select(each => each.Type)], workers);
        Dictionary<AssemblyPlan, FlatClass[]> classes =
            plan.All.ToDictionary(assembly => assembly, assembly => ClassesOf(assembly, plan, words));
        FlatClass[] all = [.. classes.Values.SelectMany(each => each)];
        long leastBytes = 0;
        void Count(long bytes) => plan.Limit.Check(Interlocked.Add(ref leastBytes, bytes));
        workers.ForBatches(all.Length, ClassesPerBatch, index => all[index].Survey(Count));

        HashSet<ulong> contested = Hashes.Repeated([.. all.SelectMany(each => each.Claims)]);
        workers.ForBatches(
            all.Length, Workers.ManyItems, index => all[index].Claims = Array.FindAll(all[index].Claims, contested.Contains));
        FlatModule[] modules = [.. plan.Kept.SelectMany(assembly => FlatModule.Split(assembly, classes[assembly]))];
        string[] wanted = Array.ConvertAll(modules, module => FlatIdentifier.OfModule(module.WantedName));
        string[] names = new UniqueNames(StringComparer.OrdinalIgnoreCase).TakeAll(wanted);
        Array.Sort(names, modules, StringComparer.Ordinal);
        int[] order = [.. Enumerable.Range(0, modules.Length)];
        return new IdlDocument(
            plan.Source, new MappedList<int, IdlModule>(order, index => modules[index].Arrange(names[index])));
    }

    private static FlatClass[] ClassesOf(AssemblyPlan assembly, DocumentPlan plan, TypeWords words)
    {
        ModuleScope scope = assembly.NewScope(assembly.Notes);
        IEnumerable<SelectedType> types = assembly.Globals is { } globals ? assembly.Classes.Append(globals) : assembly.Classes;
        return [.. types.Select(type => new FlatClass(type, scope, plan, words))];
    }
}
