using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>One way to call a member with some arguments. Its arrays have an entry for each argument.</summary>
/// <param name="Callee">With its type arguments, if it has any.</param>
/// <param name="IsExpanded">Whether the last arguments are gathered into a <c>params</c> parameter.</param>
/// <param name="Positions">The index, among the callee's parameters, of the one that the argument is for.</param>
/// <param name="Conversions">What the argument becomes, and how.</param>
/// <param name="OwnFit">What it took beyond the conversions: an unsaid <c>out</c>, or a guessed type argument.</param>
internal sealed record Candidate(Callee Callee, bool IsExpanded, int[] Positions, Conversion[] Conversions, Fit OwnFit)
{
    public Fit Fit { get; } = Conversions.Aggregate(OwnFit, (worst, conversion) => ListConversions.Worse(worst, conversion.Fit));

    /// <summary>Orders those of one fit by how much had to be bent.</summary>
    public int Cost => Conversions.Sum(conversion => CostOf(conversion.Fit)) + CostOf(OwnFit);

    public bool IsGeneric => Callee.Member is MethodInfo { IsGenericMethod: true };

    /// <summary>How many parameters get a value, counting defaults and each item of a <c>params</c>.</summary>
    public int UsedCount
    {
        get
        {
            int declared = Callee.Parameters.Count(parameter => parameter.Passing != Passing.Out);
            int gathered = IsExpanded ? Positions.Count(position => position == Callee.Parameters.Length - 1) : 1;
            return declared - 1 + gathered + Positions.Count(position => Callee.Parameters[position].Passing == Passing.Out);
        }
    }

    /// <summary>The method as it was first declared: an override counts as a member of the class that introduced it.</summary>
    public MemberInfo Origin => field ??= (Callee.Member as MethodInfo)?.GetBaseDefinition() ?? Callee.Member;

    public CallValue ParameterFor(int argument) => Callee.Parameters[Positions[argument]];

    private static int CostOf(Fit fit) => fit == Fit.Lenient ? byte.MaxValue : (int)fit;
}
