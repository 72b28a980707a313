using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What the survey of all classes has found so far, so that too large an input is refused before any of it is written.</summary>
internal sealed class SurveyTotals(DocumentPlan plan)
{
    private long _leastBytes;
    private long _members;

    public void Add(long leastBytes, int members)
    {
        try
        {
            plan.Limit.Check(Interlocked.Add(ref _leastBytes, leastBytes));
            if (Interlocked.Add(ref _members, members) > Limits.FlatMembers)
            {
                throw LimitExceededException.For("the size of the flat layout", Limits.FlatMembers, "members");
            }
        }
        catch (LimitExceededException error)
        {
            // Which member passes the limit depends on timing, so the error names none.
            throw Damage.Report(plan.Source.FullPath, Damage.WholeApi, error);
        }
    }
}
