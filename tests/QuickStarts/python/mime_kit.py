from bind import bind

n = bind("MimeKit@4.18.2")

body = n.BodyBuilder_New()
n.BodyBuilder_set_TextBody(body, "See the file.")
n.Dotnet_Call(n.BodyBuilder_get_Attachments(body), "Add", ["data.bin", bytes(range(256))])
message = n.MimeMessage_New()
n.Dotnet_Call(n.MimeMessage_get_From(message), "Add", [n.MailboxAddress_New_string_string("Zoë", "zoe@example.org")])
n.MimeMessage_set_Subject(message, "Café 😀")
n.MimeMessage_set_Body(message, n.BodyBuilder_ToMessageBody(body))

written = n.Dotnet_New("System.IO.MemoryStream", None)
n.MimeMessage_WriteTo_Stream_CancellationToken(message, written)
n.Dotnet_Set(written, "Position", 0)
parsed = n.MimeMessage_Load_Stream_CancellationToken(written)
print(n.MimeMessage_get_Subject(parsed), n.Dotnet_Text(n.MimeMessage_get_From(parsed)))

for attachment in n.Dotnet_Items(n.MimeMessage_get_Attachments(parsed)):
    content = n.Dotnet_New("System.IO.MemoryStream", None)
    n.Dotnet_Call(n.MimePart_get_Content(attachment), "DecodeTo", [content])
    print(n.MimePart_get_FileName(attachment), sum(n.Dotnet_Call(content, "ToArray", None)))
