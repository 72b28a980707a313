using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>A type that holds values of several others, where C# would refuse to infer one.</summary>
internal static class CommonTypes
{
    /// <summary>One of them that holds the others, else a number that does, else their nearest base class.</summary>
    public static Type OfAll(IEnumerable<Type?> given)
    {
        Type[] types = [.. given.OfType<Type>().Distinct()];
        if (types.Length == 0)
        {
            return typeof(object);
        }

        Type[] candidates = [.. types, typeof(long), .. types[0].AndSupertypes()];
        return Array.Find(candidates, wide => Array.TrueForAll(types, type => Holds(wide, type))) ?? typeof(object);
    }

    private static bool Holds(Type wide, Type type) => wide.IsAssignableFrom(type) || Numbers.Widens(type, wide);
}
