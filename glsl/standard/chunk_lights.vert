#version 330 core
// Point lights, which are added to terrain that has already been drawn.
//
// While u_pixel_lights is off, placed lights are computed here, for each vertex. That is safe on
// merged quads, because a placed light also emits block light, whose gradient keeps the faces
// around it from merging. The held light emits none, so it is always computed for each pixel.

#include "terrain.glsl"
#include "lamps.glsl"

uniform vec3 u_ambient_light;
uniform bool u_pixel_lights = true;

out vec2 uv;
// This is -1 at the top of the face, and 1 at its bottom.
out float face_v;
flat out float layer;
flat out vec3 normal;
// This position is relative to the eye.
out vec3 position;
// This is the sum of the lights that were computed for each vertex.
centroid out vec3 vertex_light;
// This factor scales all the lights.
centroid out float strength;

void main() {
    Corner corner = unpack_corner();
    uv = corner.uv.xy;
    layer = corner.uv.z;
    face_v = corner.face_v;
    normal = corner.normal;
    position = corner.position;
    gl_Position = m_proj * (m_view * vec4(swayed(corner), 1));

    // Lamps are dimmer in occluded corners, where ao_id falls from 3 to 0. They add nothing to a
    // block that glows.
    float unoccluded = 0.4 + 0.2 * float(corner.ao_id);
    float not_emissive = 1.0 - corner.material.emissive;
    strength = lamp_strength(u_ambient_light, corner.sun) * unoccluded * not_emissive;

    int light_count = u_pixel_lights ? 0 : u_light_count;
    vertex_light = vec3(0);
    for (int i = 0; i < light_count; i++) {
        PointLight light = lights[u_light_list[i]];
        vertex_light += shine(light, position, normal) * (1.0 - light.is_held);
    }
}
