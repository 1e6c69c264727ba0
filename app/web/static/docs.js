// The document does not know under which path a proxy shows the service; this page does.
const servers = [{ url: new URL(".", location).href.slice(0, -1) }];
fetch("openapi.json")
  .then((reply) => reply.json())
  // Without `validatorUrl: null` Swagger UI asks a public service to check the document.
  .then((spec) =>
    SwaggerUIBundle({ spec: { ...spec, servers }, dom_id: "#reference", deepLinking: true, validatorUrl: null }),
  );
