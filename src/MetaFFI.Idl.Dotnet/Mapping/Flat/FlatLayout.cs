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

    public static IdlDocument Arrange(DocumentPlan plan, IdlHost host, Workers workers)
    {
        // Names are settled among all members, kept or not, so that a filter changes none.
        var words = new TypeWords([.. plan.All.SelectMany(assembly => assembly.Classes).Select(each => each.Type)], workers);
        Dictionary<AssemblyPlan, FlatClass[]> classes =
            plan.All.ToDictionary(assembly => assembly, assembly => ClassesOf(assembly, plan, words, host));
        FlatClass[] all = [.. classes.Values.SelectMany(each => each)];
        var totals = new SurveyTotals(plan);
        workers.ForBatches(all.Length, ClassesPerBatch, index => all[index].Survey(totals));

        IdlModule[] added = host == IdlHost.None ? [] : [DotnetModule.For(host)];
        IEnumerable<ulong> reserved = added.SelectMany(module => module.Functions).Select(each => Hashes.StableIgnoringCase(each.Name));
        HashSet<ulong> contested = Hashes.Repeated([.. all.SelectMany(each => each.Claims), .. reserved]);
        workers.ForBatches(
            all.Length, Workers.ManyItems, index => all[index].Claims = Array.FindAll(all[index].Claims, contested.Contains));
        FlatModule[] modules = [.. plan.Kept.SelectMany(assembly => FlatModule.Split(assembly, classes[assembly]))];
        string[] wanted = [.. added.Select(module => module.Name), .. modules.Select(module => FlatIdentifier.OfModule(module.WantedName))];
        string[] names = new UniqueNames(StringComparer.OrdinalIgnoreCase).TakeAll(wanted);
        int[] order = [.. Enumerable.Range(0, names.Length).OrderBy(index => names[index], StringComparer.Ordinal)];
        IdlModule ModuleAt(int index) => index < added.Length ? added[index] : modules[index - added.Length].Arrange(names[index], host);
        return new IdlDocument(plan.Source, new MappedList<int, IdlModule>(order, ModuleAt));
    }

    private static FlatClass[] ClassesOf(AssemblyPlan assembly, DocumentPlan plan, TypeWords words, IdlHost host)
    {
        ModuleScope scope = assembly.NewScope(assembly.Notes);
        IEnumerable<SelectedType> types = assembly.Globals is { } globals ? assembly.Classes.Append(globals) : assembly.Classes;
        return [.. types.Select(type => new FlatClass(type, scope, plan, words, host))];
    }
}
