using Mono.Cecil;
using Peers;

using var module = ModuleDefinition.ReadModule(args[0]);
using var output = new PeerOutput();
foreach (TypeDefinition type in module.GetTypes().Where(IsVisible))
{
    output.WriteType(type.FullName, () =>
    {
        foreach (MethodDefinition method in type.Methods.Where(method => method.IsPublic))
        {
            output.WriteMember(method.Name, method.ReturnType.FullName, method.CustomAttributes.Count, method.Parameters.Select(each => ((string?)each.Name, each.ParameterType.FullName)));
        }

        foreach (FieldDefinition field in type.Fields.Where(field => field.IsPublic))
        {
            output.WriteMember(field.Name, field.FieldType.FullName, field.CustomAttributes.Count, []);
        }
    });
}

static bool IsVisible(TypeDefinition type) => type.IsPublic || (type.IsNestedPublic && IsVisible(type.DeclaringType));
