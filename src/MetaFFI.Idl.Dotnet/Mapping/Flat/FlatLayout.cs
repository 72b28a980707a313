using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>
/// Rewrites a document into functions and globals, the part of the IDL that all of MetaFFI's generators handle.
/// A first pass keeps only what each member costs and which names it wants; modules are made on demand.
/// </summary>
internal static class FlatLayout
{
    /// <summary>Names are settled in <paramref name="unfiltered"/>, so that a filter changes none. It may be the document itself.</summary>
    /// <remarks>The first pass writes nothing, so it has a meter of its own to stop at the output limit.</remarks>
    public static IdlDocument Rewrite(IdlDocument document, IdlDocument unfiltered, int threadCount, Func<OutputMeter> newMeter)
    {
        var words = new TypeWords(unfiltered.Modules.SelectMany(module => module.Classes).Select(entry => entry.Word()));
        FlatSurvey[] surveys = Survey(document, words, threadCount, newMeter());
        FlatSurvey[] ofAll = ReferenceEquals(document, unfiltered) ? surveys : Survey(unfiltered, words, threadCount, newMeter());
        var names = new FlatNames(words, ofAll.SelectMany(survey => survey.Claims));

        ILookup<IdlModule, FlatSurvey> byModule = surveys.ToLookup(survey => survey.Module, (IEqualityComparer<IdlModule>)ReferenceEqualityComparer.Instance);
        FlatModule[] modules = [.. document.Modules.SelectMany(module => FlatModule.Split(module, byModule[module]))];
        string[] moduleNames = new UniqueNames(StringComparer.OrdinalIgnoreCase)
            .TakeAll(Array.ConvertAll(modules, module => FlatIdentifier.OfModule(module.WantedName)));
        (FlatModule Module, string Name)[] named = [.. modules.Zip(moduleNames).OrderBy(each => each.Second, StringComparer.Ordinal)];
        var onDemand = new MappedList<(FlatModule Module, string Name), IdlModule>(named, each => each.Module.Build(each.Name, names));
        return new IdlDocument(document.Source, onDemand, IsFlat: true);
    }

    private static FlatSurvey[] Survey(IdlDocument document, TypeWords words, int threadCount, OutputMeter meter)
    {
        // No class stands for the module's own functions and globals.
        (IdlModule Module, int? Class)[] sources = [..
            from module in document.Modules
            from index in Enumerable.Range(0, module.Classes.Count + (module.Functions.Count + module.Globals.Count > 0 ? 1 : 0))
            select (module, index < module.Classes.Count ? index : (int?)null)];
        var surveys = new FlatSurvey[sources.Length];
        var names = new FlatNames(words, []);
        Workers.For(sources.Length, threadCount, index => surveys[index] = new FlatSurvey(sources[index].Module, sources[index].Class, names, meter));
        return surveys;
    }
}
