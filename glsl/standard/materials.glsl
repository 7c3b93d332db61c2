#pragma once
// What the blocks file says of each id.

struct Material {
    uvec2 face_layers; // a byte for each face, counted from first_layer
    int first_layer;
    float tint, emissive, frames, frame_rate, span, wind;
};
uniform usamplerBuffer u_materials;

Material material_of(int id) {
    uvec4 whole = texelFetch(u_materials, 2 * id);
    vec4 real = uintBitsToFloat(texelFetch(u_materials, 2 * id + 1));
    return Material(whole.xy, int(whole.z), float(whole.w & 1u), float(whole.w >> 1), real.x, real.y, real.z, real.w);
}

// Of u_texture_array_0.
float layer_of(Material material, uint face_id, float time) {
    uint face_layers = face_id < 4u ? material.face_layers.x : material.face_layers.y;
    float frame = floor(fract(time * material.frame_rate / material.frames) * material.frames);
    return float(material.first_layer) + float(face_layers >> (face_id & 3u) * 8u & 255u) + frame;
}

vec3 normal_of(uint face_id) {
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    return (face_id & 1u) == 0u ? axis : -axis;
}

// A face that shows another's tile, as the top half of a door does, has its own id plus 1 in eighths.
vec3 item_normal(float face_id) {
    return normal_of(uint(fract(face_id) == 0.0 ? face_id : fract(face_id) * 8.0 - 1.0));
}
