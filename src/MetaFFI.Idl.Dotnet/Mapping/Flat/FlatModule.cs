using System.Globalization;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>The members of one namespace, or as many of them as one Java method can load.</summary>
internal sealed class FlatModule(IdlModule assembly, string @namespace, int omitted)
{
    /// <summary>The JVM's limit is 65,535; the rest is for the method's opening.</summary>
    private const int JavaMethodBytes = 64_000;

    private readonly List<(FlatSurvey Survey, int Start, int Count)> _runs = [];

    public string WantedName => @namespace.Length > 0 ? @namespace : assembly.Name;

    /// <summary>An upper bound on the bytecode of the generator's line that loads one function.</summary>
    public static int JavaBytesOf(IdlFunction function) => 22 + (19 * (function.Parameters.Length + function.ReturnValues.Length));

    /// <summary>A module's members are in memory together, so one far larger than any real member takes more of its room.</summary>
    public static int ExtraCostOf(long jsonBytes) => jsonBytes < 64 << 10 ? 0 : (int)Math.Min(jsonBytes / 256, JavaMethodBytes / 2);

    public static List<FlatModule> Split(IdlModule assembly, IEnumerable<FlatSurvey> surveys)
    {
        var modules = new List<FlatModule>();
        foreach (IGrouping<string, FlatSurvey> group in surveys.GroupBy(survey => survey.Namespace))
        {
            modules.Add(new FlatModule(assembly, group.Key, group.Sum(survey => survey.Omitted)));
            int room = JavaMethodBytes;
            foreach (FlatSurvey survey in group)
            {
                // A class is split only if no module could hold it whole.
                long whole = survey.Costs.Sum(cost => (long)cost);
                room = whole > room && whole <= JavaMethodBytes ? 0 : room;
                for (int index = 0; index < survey.Costs.Length; room -= survey.Costs[index++])
                {
                    if (survey.Costs[index] > room)
                    {
                        modules.Add(new FlatModule(assembly, group.Key, omitted: 0));
                        room = JavaMethodBytes;
                    }

                    modules[^1].Add(survey, index);
                }
            }
        }

        return modules.Count > 0 ? modules : [new FlatModule(assembly, "", omitted: 0)];
    }

    public IdlModule Build(string name, FlatNames names)
    {
        var functions = new List<IdlFunction>();
        var globals = new List<IdlField>();
        foreach ((FlatSurvey survey, int start, int count) in _runs)
        {
            FlatSource source = survey.Open();
            foreach (FlatItem item in Enumerable.Range(start, count).Where(index => survey.Costs[index] > 0).SelectMany(index => source.Flatten(index).Items))
            {
                string flatName = names.Of(item);
                if (item.Function is { } function)
                {
                    functions.Add(FlatEntities.Rewrite(function, flatName));
                }
                else if (item.Global is { } global)
                {
                    globals.Add(FlatEntities.Rewrite(global, flatName));
                }
            }
        }

        functions.Sort((x, y) => string.CompareOrdinal(x.Name, y.Name));
        globals.Sort((x, y) => string.CompareOrdinal(x.Value.Name, y.Value.Name));
        return new IdlModule(name, assembly.Comment, functions, [], globals, Summarize);
    }

    private IdlModuleSummary Summarize()
    {
        IdlModuleSummary summary = assembly.Summarize();
        string? count = omitted == 0 ? null : omitted.ToString(CultureInfo.InvariantCulture);
        return summary with { Tags = summary.Tags.With(Tag.Namespace, @namespace).With(Tag.Omitted, count) };
    }

    private void Add(FlatSurvey survey, int index)
    {
        if (_runs is [.., var last] && last.Survey == survey)
        {
            _runs[^1] = last with { Count = last.Count + 1 };
        }
        else
        {
            _runs.Add((survey, index, 1));
        }
    }
}
