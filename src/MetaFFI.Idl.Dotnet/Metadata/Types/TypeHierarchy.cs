using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>What a type has from all its supertypes together, and the assemblies of those that were not found.</summary>
internal sealed record Ancestry(int Depth, bool IsDisposable, string[] MissingAssemblies)
{
    public bool Equals(Ancestry? other) =>
        (Depth, IsDisposable) == (other?.Depth, other?.IsDisposable) && MissingAssemblies.AsSpan().SequenceEqual(other?.MissingAssemblies);

    public override int GetHashCode() => HashCode.Combine(Depth, IsDisposable, MissingAssemblies.Length, MissingAssemblies.LastOrDefault());
}

/// <summary>A base type or interface, its type arguments given in terms of the type that was asked about.</summary>
internal sealed record Supertype(DefinedType Type, NamedSig Signature);

/// <summary>Walks base types and interfaces across assemblies. It ends where one is missing.</summary>
internal sealed class TypeHierarchy(bool withProtected)
{
    private readonly ConcurrentDictionary<DefinedType, List<Member>> _members = new();
    private readonly ConcurrentDictionary<DefinedType, ILookup<string, Member>> _slots = new();

    /// <summary>Whether a type's members include the protected ones.</summary>
    public bool WithProtected => withProtected;

    /// <exception cref="LimitExceededException">The supertypes form a cycle.</exception>
    public static Ancestry AncestryOf(DefinedType type) => AncestryOf(type, 0);

    public static int CheckCount(int supertypes) =>
        supertypes <= Limits.Supertypes
            ? supertypes
            : throw LimitExceededException.For("the number of supertypes", Limits.Supertypes, "types");

    /// <summary>Nearest first.</summary>
    public static IEnumerable<Supertype> BaseTypesOf(DefinedType type)
    {
        int depth = 0;
        for (NamedSig? next = type.ReadBaseType(); next?.Type.Resolve().Type is { } baseType;)
        {
            CheckDepth(++depth);
            yield return new Supertype(baseType, next);
            next = baseType.ReadBaseType()?.Substitute(new TypeArguments(next.Arguments, []));
        }
    }

    /// <summary>Those of the type, of its base types and of these interfaces, each once; an interface before those it extends.</summary>
    public static IEnumerable<Supertype> InterfacesOf(DefinedType type)
    {
        var all = new List<Supertype>(BaseTypesOf(type).Prepend(new Supertype(type, type.AsSignature())));
        int classCount = all.Count;
        var seen = new HashSet<string>();
        var budget = TextBudget.ForOneList("the text of its interfaces");
        for (int i = 0; i < all.Count; i++)
        {
            foreach (NamedSig declared in all[i].Type.ReadInterfaces())
            {
                NamedSig signature = declared.Substitute(new TypeArguments(all[i].Signature.Arguments, []));
                if (signature.Type.Resolve().Type is { } found && seen.Add(budget.Spend(SignatureText.Long(signature))))
                {
                    all.Add(new Supertype(found, signature));
                }
            }

            // Generic interfaces can multiply at each level without forming a cycle.
            CheckCount(all.Count);
        }

        foreach (Supertype each in all.Skip(classCount).OrderByDescending(each => AncestryOf(each.Type).Depth))
        {
            yield return each;
        }
    }

    /// <summary>All that another assembly can name, but those that every type of its kind has. A missing one still has a name.</summary>
    public static IEnumerable<NamedSig> VisibleSupertypesOf(DefinedType type)
    {
        Supertype[] found = [new(type, type.AsSignature()), .. BaseTypesOf(type), .. InterfacesOf(type)];
        IEnumerable<NamedSig> all =
            from each in found
            where each.Type.Known is not (KnownType.Enum or KnownType.MulticastDelegate) || each.Type == type
            from declared in each.Type.ReadInterfaces().Append(each.Type.ReadBaseType()).OfType<NamedSig>()
            where declared.Known is not (KnownType.Object or KnownType.ValueType or KnownType.Enum or KnownType.MulticastDelegate)
            select declared.Substitute(new TypeArguments(each.Signature.Arguments, []));
        return all.Where(CanBeNamed).DistinctBy(SignatureText.Long);

        static bool CanBeNamed(TypeSig part) => part switch
        {
            NamedSig named => named.Type.Resolve().Type is not { IsVisibleToSubclasses: false } && named.Arguments.All(CanBeNamed),
            WrapperSig wrapper => CanBeNamed(wrapper.Element),
            _ => true,
        };
    }

    /// <summary>Kept, since many types have the same supertypes.</summary>
    public IReadOnlyList<Member> MembersOf(Supertype supertype) => _members.GetOrAdd(supertype.Type, PublicMembers.Of, withProtected);

    /// <summary>The public member of a supertype that <paramref name="member"/> overrides, implements or hides.</summary>
    public Member? FindCounterpart(Supertype supertype, Member member)
    {
        // A generic type's signatures differ with its arguments, so there the index goes by name alone.
        string KeyOf(Member each) => supertype.Type.TotalArity == 0 ? DocumentationId.SlotOf(each) : each.Name;
        return _slots.GetOrAdd(supertype.Type, _ => MembersOf(supertype).ToLookup(KeyOf))[KeyOf(member)]
            .FirstOrDefault(
                each =>
                    each is MethodMember == member is MethodMember
                        && DocumentationId.SuffixOn(each, supertype.Signature) == member.IdSuffix);
    }

    private static void CheckDepth(int depth)
    {
        if (depth > Limits.InheritanceDepth)
        {
            throw LimitExceededException.ForChain("the chain of base types", Limits.InheritanceDepth);
        }
    }

    private static Ancestry Missing(string? assembly) => new(0, false, assembly is null ? [] : [assembly]);

    /// <summary>A supertype that is damaged in another assembly counts as missing.</summary>
    private static Ancestry Inherit(DefinedType supertype, DefinedType heir, int distance)
    {
        try
        {
            return AncestryOf(supertype, distance);
        }
        catch (BadImageFormatException) when (supertype.Module != heir.Module)
        {
            return Missing(supertype.Module.AssemblyName);
        }
    }

    private static Ancestry AncestryOf(DefinedType type, int distance)
    {
        // Adding the known depth makes the verdict the same in whatever order types are visited.
        CheckDepth(distance + (type.Ancestry?.Depth ?? 0));
        if (type.Ancestry is { } known)
        {
            return known;
        }

        (int depth, bool isDisposable, string[] missing) = (0, type.Known == KnownType.Disposable, []);
        foreach (NamedSig supertype in type.ReadBaseType() is { } baseType ? [baseType, .. type.ReadInterfaces()] : type.ReadInterfaces())
        {
            isDisposable |= supertype.Known == KnownType.Disposable;
            if (supertype.Known is KnownType.Object or KnownType.ValueType or KnownType.Enum or KnownType.MulticastDelegate
                or KnownType.Disposable)
            {
                // Nothing more to learn, so the core library need not be opened.
                continue;
            }

            Resolution resolution = supertype.Type.Resolve();
            Ancestry inherited = resolution.Type is null
                ? Missing(resolution.MissingAssembly)
                : Inherit(resolution.Type, type, distance + 1);
            depth = Math.Max(depth, inherited.Depth + 1);
            isDisposable |= inherited.IsDisposable;
            missing = inherited.MissingAssemblies.All(missing.Contains) ? missing : [.. missing.Union(inherited.MissingAssemblies)];
        }

        return type.Ancestry = type.Module.Types.Share(new Ancestry(depth, isDisposable, missing));
    }
}
