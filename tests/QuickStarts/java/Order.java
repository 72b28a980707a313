import static Dotnet.Json_MetaFFIHost.*;
import static Newtonsoft.Json.Json_MetaFFIHost.*;
import static Newtonsoft.Json.Linq.Json_MetaFFIHost.*;

/** The steps of python/newtonsoft.py, for stubs generated with the name Json. */
public class Order {
    public static void main(String[] arguments) {
        String module = "Newtonsoft.Json@13.0.3";
        Dotnet.Json_MetaFFIHost.bindModuleToCode(module, "dotnet");
        Newtonsoft.Json.Json_MetaFFIHost.bindModuleToCode(module, "dotnet");
        Newtonsoft.Json.Linq.Json_MetaFFIHost.bindModuleToCode(module, "dotnet");

        var order = JObject_Parse_string("{\"id\": 7, \"buyer\": \"Zoë 😀\", \"items\": [\"tea\", \"milk\"]}");
        System.out.println(JToken_op_Explicit_JToken_to_int(JObject_get_Item_string(order, "id")));
        System.out.println(Dotnet_Call(order, "Value<string>", Dotnet_List1("buyer")));
        for (Object item : (Object[]) Dotnet_Items(JObject_get_Item_string(order, "items"))) {
            System.out.println(Dotnet_Text(item));
        }

        JObject_set_Item_string_JToken(order, "id", 8);
        System.out.println(JsonConvert_SerializeObject_object(order));

        var prices = Dotnet_New("System.Collections.Generic.Dictionary<string, double>", Dotnet_List0());
        Dotnet_Call(prices, "Add", Dotnet_List2("tea", 2.5));
        Dotnet_Call(prices, "Add", Dotnet_List2("milk", 1));
        System.out.println(JsonConvert_SerializeObject_object_Formatting(prices, getFormatting_Indented()));
    }
}
