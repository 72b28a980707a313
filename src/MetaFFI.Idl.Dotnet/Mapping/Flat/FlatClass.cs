using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What a class brings to the flat layout. Of most classes only the totals are kept between the survey and the writing.</summary>
internal sealed class FlatClass(SelectedType selected, ModuleScope surveyScope, DocumentPlan document, TypeWords words, IdlHost host)
{
    private WeakReference<List<FlatMember>>? _inOrder;

    public DefinedType Type => selected.Type;

    public string Namespace => IsGlobals ? "" : Type.Outermost.Namespace;

    public bool IsKept => selected.IsKept;

    /// <summary>The room that it takes in a module.</summary>
    public long Cost { get; private set; }

    /// <summary>How many of its entity paths are left out.</summary>
    public int Omitted { get; private set; }

    /// <summary>
    /// For a class that no module can hold whole, the cost of each of <see cref="InOrder"/>. A setter has 0, and its getter both costs.
    /// </summary>
    public int[]? SplitCosts { get; private set; }

    /// <summary>No name of its members comes before this.</summary>
    public string FirstName { get; private set; } = "";

    public bool HasGlobals { get; private set; }

    /// <summary>Hashes of the names that it wants, and once those of all classes are known, of the contested ones.</summary>
    public ulong[] Claims { get; set; } = [];

    private bool IsGlobals => Type.Name == "<Module>";

    public void Survey(SurveyTotals totals)
    {
        MemberSurvey survey = Reading(() => NewSurvey(surveyScope, totals, globals: null));
        var claims = new List<ulong>(survey.Members.Count);
        ReadOnlySpan<char> first = survey.Members is [var any, ..] ? any.Start : "";
        foreach (FlatMember member in survey.Members)
        {
            member.AddClaims(claims);
            Cost += member.IsKept ? member.Cost : 0;
            HasGlobals |= member.Kind == FlatKind.Global;
            first = member.Start.SequenceCompareTo(first) < 0 ? member.Start : first;
        }

        FirstName = first.ToString();
        Claims = [.. claims];
        Omitted = survey.Omitted;
        SplitCosts = Cost > FlatModule.JavaMethodBytes ? CostsOf(Remember(Reading(survey.InOrder))) : null;
    }

    /// <summary>
    /// The members in the order in which modules share them out. They are held weakly, as all such classes may not fit in memory.
    /// </summary>
    public List<FlatMember> InOrder() => _inOrder is not null && _inOrder.TryGetTarget(out List<FlatMember>? members)
        ? members
        : Remember(Reading(() => NewSurvey(surveyScope, totals: null, globals: null).InOrder()));

    /// <summary>Reading them again costs less than keeping every class's members alive.</summary>
    public List<FlatMember> ReadMembers(ModuleScope scope, bool globals) =>
        Reading(() => NewSurvey(scope, totals: null, globals).Distinguished());

    public ClassScope NewScope(ModuleScope scope) => Reading(() => new ClassScope(Type, scope));

    private static int[] CostsOf(List<FlatMember> members)
    {
        int[] costs = new int[members.Count];
        for (int i = 0; i < costs.Length; i++)
        {
            bool followsItsGetter = i > 0 && members[i].Value is { } value && members[i - 1].Value == value;
            costs[followsItsGetter ? i - 1 : i] += members[i].Cost;
        }

        return costs;
    }

    private List<FlatMember> Remember(List<FlatMember> members)
    {
        _inOrder = new(members);
        return members;
    }

    private MemberSurvey NewSurvey(ModuleScope scope, SurveyTotals? totals, bool? globals)
    {
        var naming =
            new FlatNaming(IsGlobals ? "Global" : document.NameOf(Type), words, HasReleaser: !IsGlobals, HostFit.NeedsShorterForms(host));
        return new MemberSurvey(selected, naming, scope, totals, globals);
    }

    private T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(Type, error);
        }
    }
}
