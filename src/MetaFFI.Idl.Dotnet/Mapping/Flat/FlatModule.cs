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

    /// <summary>With no range of members, the class is here whole.</summary>
    private readonly List<(FlatClass Class, Range? Members)> _parts = [];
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
                if (@class.SplitCosts is not { } costs)
                {
                    WithRoomFor(@class.Cost)._parts.Add((@class, null));
                    continue;
                }

                for (int i = 0; i < costs.Length; i++)
                {
                    WithRoomFor(costs[i]).AddMember(@class, i);
                }
            }

            FlatModule WithRoomFor(long cost)
            {
                if (cost > 0 && cost > modules[^1]._room)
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
        foreach ((FlatClass @class, Range? part) in parts)
        {
            while (due.TryPeek(out _, out string? next) && string.CompareOrdinal(next, @class.FirstName) < 0)
            {
                yield return due.Dequeue();
            }

            ClassScope classScope = @class.NewScope(scope);
            HashSet<ulong> contested = [.. @class.Claims];
            List<FlatMember> members = part is { } range
                ? @class.InOrder()[range].FindAll(each => each.Kind == FlatKind.Global == globals)
                : @class.ReadMembers(scope, globals);
            foreach (FlatMember member in members)
            {
                string name = member.NameAmong(contested, classScope);
                due.Enqueue(new Named(name, member, classScope), name);
                for (int given = 0; given < Math.Min(member.OptionalCount, HostFit.MostShorterForms); given++)
                {
                    string shorter = HostFit.NameOfShorterForm(name, given + 1);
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

    private void AddMember(FlatClass @class, int index)
    {
        if (_parts is [.., (var last, { } earlier)] && last == @class)
        {
            _parts[^1] = (@class, earlier.Start..(index + 1));
        }
        else
        {
            _parts.Add((@class, index..(index + 1)));
        }
    }

    private readonly record struct Named(string Name, FlatMember Member, ClassScope Scope, int LeftOut = 0);
}
