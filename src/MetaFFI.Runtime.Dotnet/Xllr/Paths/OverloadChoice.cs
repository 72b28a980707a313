using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Asks the binder which overload the declared types mean, for a path that has no signature.</summary>
internal sealed class OverloadChoice(DeclaredType[] parameters, DeclaredType[] results)
{
    /// <summary>Several where they fit alike, none where none fits. All are static, or none is.</summary>
    public List<Callee> BestOf(List<Callee> candidates)
    {
        int first = Math.Min(parameters.Length, candidates[0].Instance is null ? 0 : 1);
        List<Callee> possible = candidates.FindAll(CanBeLoaded);
        Argument[] arguments = [.. Enumerable.Range(first, parameters.Length - first).Select(index => ArgumentAt(index, possible))];
        List<Candidate> best = OverloadResolution.Resolve([new MemberGroup(possible)], null, arguments, []);
        IEnumerable<Callee> tied = best.Select(candidate => candidate.Callee);

        // Conversion operators differ in nothing but their results.
        return [.. tied.GroupBy(CostOfResults).MinBy(group => group.Key) ?? tied];
    }

    private static Fit? FitOf(CallValue value, DeclaredType declared) => new DeclaredArgument(declared).FitFor(value.Type);

    private bool CanBeLoaded(Callee callee)
    {
        if (!callee.Takes(parameters.Length) || results.Length > callee.Outputs.Length || callee.Obstacle() is not null)
        {
            return false;
        }

        // An entity takes a params array whole, and never its items.
        bool isSpread = callee.Inputs.Zip(parameters, (input, declared) => input.IsParams && FitOf(input, declared) is null).Contains(true);
        return !isSpread && !callee.Outputs.Zip(results, FitOf).Contains(null);
    }

    /// <summary>An alias that spells a parameter's type makes it a variable of that type.</summary>
    private Argument ArgumentAt(int index, List<Callee> candidates)
    {
        string? alias = parameters[index].Alias?.Replace("global::", "", StringComparison.Ordinal);
        IEnumerable<Type> types = alias is null ? [] : candidates.Select(callee => callee.Inputs[index].Type);
        Type? named = types.FirstOrDefault(type => CSharpNames.Of(type) == alias);
        return named is null ? DeclaredArgument.Of(parameters[index]) : new TypedArgument(named);
    }

    private int CostOfResults(Callee callee) =>
        callee.Outputs.Zip(results, FitOf).Sum(fit => (int?)fit ?? 0) + callee.Outputs.Length - results.Length;
}
