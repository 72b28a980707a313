using System.Globalization;
using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>The members of one namespace, or as many of them as one Java method can load.</summary>
internal sealed class FlatModule(AssemblyPlan assembly, string @namespace, int omitted)
{
    /// <summary>The JVM's limit is 65,535; the rest is for the method's opening.</summary>
    public const int JavaMethodBytes = 64_000;

    /// <summary>With no members, the class is here whole.</summary>
    private readonly List<(FlatClass Class, List<FlatMember>? Members)> _parts = [];
    private long _room = JavaMethodBytes;

    public string WantedName => @namespace.Length > 0 ? @namespace : assembly.Name;

    public static List<FlatModule> Split(AssemblyPlan assembly, FlatClass[] classes)
    {
        var modules = new List<FlatModule>();
        foreach (IGrouping<string, FlatClass> group in classes.Where(each => each.IsKept).GroupBy(each => each.Namespace))
        {
            modules.Add(new FlatModule(assembly, group.Key, group.Sum(each => each.Omitted)));
            foreach (FlatClass @class in group.Where(each => each.Cost > 0))
            {
                if (@class.SplitMembers is not { } members)
                {
                    WithRoomFor(@class.Cost)._parts.Add((@class, null));
                    continue;
                }

                // A field's getter and setter stay together.
                for (int i = 0, count; i < members.Count; i += count)
                {
                    count = members[i].Value is { } value && members.ElementAtOrDefault(i + 1)?.Value == value ? 2 : 1;
                    WithRoomFor(count * members[i].Cost).PartOf(@class).AddRange(members.Slice(i, count));
                }
            }

            FlatModule WithRoomFor(long cost)
            {
                if (cost > modules[^1]._room)
                {
                    modules.Add(new FlatModule(assembly, group.Key, omitted: 0));
                }

                modules[^1]._room -= cost;
                return modules[^1];
            }
        }

        return modules.Count > 0 ? modules : [new FlatModule(assembly, "", omitted: 0)];
    }

    /// <summary>It does no work until its lists are read.</summary>
    public IdlModule Arrange(string name, IdlHost host)
    {
        // Modules are written at once, so each tells only of its own comments' problems.
        var notes = new ModuleNotes(assembly.Notes);
        var summary = new Lazy<IdlModuleSummary>(() => Summarize(notes, host));
        return new IdlModule(name, assembly.Description, Functions(notes, host), [], Globals(notes, host), summary);
    }

    private IEnumerable<IdlFunction> Functions(ModuleNotes notes, IdlHost host)
    {
        var entities = new FlatEntities(host);
        foreach (Named each in InOrder(assembly.NewScope(notes), globals: false))
        {
            IdlFunction function = entities.Rewrite(each.Member.MapFunction(each.Scope), each.Name);
            yield return each.LeftOut == 0 ? function : function with { Parameters = function.Parameters[..^each.LeftOut] };
        }
    }

    private IEnumerable<IdlField> Globals(ModuleNotes notes, IdlHost host)
    {
        var entities = new FlatEntities(host);
        foreach (Named each in InOrder(assembly.NewScope(notes), globals: true))
        {
            yield return entities.Rewrite(each.Member.MapGlobal(each.Scope), each.Name);
        }
    }

    /// <summary>
    /// By name. A class is read only when its first name is due, since members that waited for the whole module would
    /// outlive collections, and that doubles the time.
    /// </summary>
    private IEnumerable<Named> InOrder(ModuleScope scope, bool globals)
    {
        var due = new PriorityQueue<Named, string>(StringComparer.Ordinal);
        var parts = _parts.Where(part => part.Class.HasGlobals || !globals).OrderBy(part => part.Class.FirstName, StringComparer.Ordinal);
        foreach ((FlatClass @class, List<FlatMember>? part) in parts)
        {
            while (due.TryPeek(out _, out string? next) && string.CompareOrdinal(next, @class.FirstName) < 0)
            {
                yield return due.Dequeue();
            }

            ClassScope classScope = @class.NewScope(scope);
            HashSet<ulong> contested = [.. @class.Claims];
            foreach (FlatMember member in part?.FindAll(each => each.Kind == FlatKind.Global == globals)
                ?? @class.ReadMembers(scope, globals))
            {
                string name = member.NameAmong(contested, classScope);
                due.Enqueue(new Named(name, member, classScope), name);
                for (int given = 0; given < Math.Min(member.OptionalCount, HostFit.MostShorterForms); given++)
                {
                    // As Go's generator names its own. No other name ends so.
                    string shorter = $"{name}_overload{given + 1}";
                    due.Enqueue(new Named(shorter, member, classScope, member.OptionalCount - given), shorter);
                }
            }
        }

        while (due.TryDequeue(out Named last, out _))
        {
            yield return last;
        }
    }

    private IdlModuleSummary Summarize(ModuleNotes notes, IdlHost host)
    {
        IdlModuleSummary summary = assembly.Summarize(notes);
        string? count = omitted == 0 ? null : omitted.ToString(CultureInfo.InvariantCulture);
        return summary with
        {
            Tags = summary.Tags.With(Tag.Namespace, @namespace).With(Tag.Omitted, count).With(Tag.Host, DotnetModule.NameOf(host)),
        };
    }

    private List<FlatMember> PartOf(FlatClass @class)
    {
        if (_parts is [.., (var last, { } members)] && last == @class)
        {
            return members;
        }

        List<FlatMember> part = [];
        _parts.Add((@class, part));
        return part;
    }

    private readonly record struct Named(string Name, FlatMember Member, ClassScope Scope, int LeftOut = 0);
}
