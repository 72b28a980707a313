using System.Reflection;
using System.Runtime.InteropServices;
using Peers;

const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

// It cannot read a signature without the assemblies in it, so the benchmark names the folders that have them.
string[] folders = [RuntimeEnvironment.GetRuntimeDirectory(), .. args[1..]];
using var context = new MetadataLoadContext(new PathAssemblyResolver(folders.SelectMany(folder => Directory.GetFiles(folder, "*.dll")).Prepend(args[0]).Distinct()));
using var output = new PeerOutput();
foreach (Type type in context.LoadFromAssemblyPath(args[0]).GetExportedTypes())
{
    output.WriteType(type.ToString(), () =>
    {
        foreach (MethodBase method in type.GetConstructors(Declared).Concat<MethodBase>(type.GetMethods(Declared)))
        {
            string result = (method as MethodInfo)?.ReturnType.ToString() ?? "System.Void";
            output.WriteMember(method.Name, result, method.GetCustomAttributesData().Count, method.GetParameters().Select(each => (each.Name, each.ParameterType.ToString())));
        }

        foreach (FieldInfo field in type.GetFields(Declared))
        {
            output.WriteMember(field.Name, field.FieldType.ToString(), field.GetCustomAttributesData().Count, []);
        }
    });
}
