#version 330 core
// Point lights, added to terrain that is already drawn. With u_pixel_lights off, placed lights are
// worked out here. That is safe on merged quads: a placed light also emits block light, whose
// gradient keeps the faces around it from merging. The held light has none, so it is always per pixel.

#include "terrain.glsl"
#include "lamps.glsl"

uniform vec3 u_ambient_light;
uniform bool u_pixel_lights = true;

out vec2 uv;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out float layer;
flat out vec3 normal;
out vec3 position;
centroid out vec3 vertex_light;
centroid out float strength;

void main() {
    Corner corner = unpack_corner();
    uv = corner.uv.xy;
    layer = corner.uv.z;
    face_v = corner.face_v;
    normal = corner.normal;
    position = corner.position;
    gl_Position = m_proj * (m_view * vec4(swayed(corner), 1));

    float open_corner = 0.4 + 0.2 * float(corner.ao_id);
    strength = lamp_strength(u_ambient_light, corner.sun) * open_corner * (1.0 - corner.material.emissive);

    vertex_light = vec3(0);
    for (int i = 0; i < (u_pixel_lights ? 0 : u_light_count); i++) {
        PointLight light = lights[u_light_list[i]];
        vertex_light += shine(light, position, normal) * (1.0 - light.is_held);
    }
}
